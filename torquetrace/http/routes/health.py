"""Whether this process can serve, and which rules it serves."""

import logging

from fastapi import APIRouter, Request, Response
from starlette.concurrency import run_in_threadpool

from torquetrace.errors import LogUnavailableError
from torquetrace.http.access import identify
from torquetrace.http.problems import Problem
from torquetrace.http.replies.book import Health
from torquetrace.http.routes.conventions import problems, reply
from torquetrace.http.server_log import log_event
from torquetrace.http.service import Service, service_of

router = APIRouter(tags=["Server"])

_DETAILS = {
    "ok": "The rule folder is being served, and the decision log can be reached.",
    "degraded": "The rule folder has errors, so the last good rule book is being served.",
    "unavailable": "The decision log cannot be reached; the server's log says why.",
}


@router.head("/healthz", include_in_schema=False)
@router.get(
    "/healthz",
    response_model=Health,
    responses=problems(403) | {503: {"model": Health, "description": _DETAILS["unavailable"]}},
    openapi_extra={"security": []},
)
async def health(request: Request) -> Response:
    """Needs no token. A degraded server still answers every request, so its status is 200."""
    service = service_of(request)
    errors = service.rules.errors
    status = "degraded" if errors else "ok"
    if not await run_in_threadpool(_reaches_log, service):
        status = "unavailable"
    try:
        # The errors quote the rule files, which are not for strangers.
        await identify(service, request.headers.get("authorization"))
    except (Problem, LogUnavailableError):
        errors = ()
    content = {
        "status": status,
        "detail": _DETAILS[status],
        "rules_version": service.rules.engine.book.version,
        "rule_errors": [error.to_dict() for error in errors],
    }
    return reply(content, 503 if status == "unavailable" else 200)


def _reaches_log(service: Service) -> bool:
    try:
        service.tokens.any_valid()
    except LogUnavailableError as error:
        log_event("log_unavailable", logging.ERROR, cause=str(error))
        return False
    return True
