"""Whether this process can serve, and which rules it serves."""

from fastapi import APIRouter, Request

from torquetrace.http.service import service_of

router = APIRouter()


@router.get("/healthz")
def health(request: Request) -> dict[str, object]:
    rules = service_of(request).rules
    return {
        "status": "degraded" if rules.errors else "ok",
        "rules_version": rules.engine.book.version,
        "rule_errors": [error.to_dict() for error in rules.errors],
    }
