"""Selecting, which always records."""

from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Header, Request, Response

from engine.errors import InputError
from torquetrace.application import Application, Asked
from torquetrace.errors import ConflictError
from torquetrace.http.access import caller
from torquetrace.http.bodies import SelectionRequest, read_fields, read_json
from torquetrace.http.problems import Problem
from torquetrace.http.replies.decisions import Decision
from torquetrace.http.routes.conventions import Derivations, decision_reply, problems, takes
from torquetrace.http.service import service_of
from torquetrace.log.chain import Json
from torquetrace.log.tables import entries

router = APIRouter(tags=["Decisions"])

_KEY = "Idempotency-Key"
IdempotencyKey = Annotated[
    str | None,
    Header(
        alias=_KEY,
        pattern="^[ -~]{1,200}$",
        description="A retry with the same key and body gives the first decision again, and "
        "records nothing. Each token has its own keys, and they never expire.",
    ),
]


@router.post(
    "/selections",
    response_model=Decision,
    responses=problems(400, 409, 413),
    openapi_extra=takes(SelectionRequest),
)
async def select(
    request: Request, derivations: Derivations = False, key: IdempotencyKey = None
) -> Response:
    """Select a coupling from each catalogue, and record the decision.

    A result without a size is an answer too: see its `status`, `reason` and `questions`.
    """
    service, user = service_of(request), caller(request).name
    body = read_fields(SelectionRequest, read_json(await request.body()), service.rules.engine.book)
    if key is None:
        asked = body.duty, body.catalogues, body.overrides, body.reason
        record = await service.selections.select(Asked(*asked, body.reference, user, body.options))
    else:
        record = await service.selections.alone(
            lambda: _select_once(service.application, body, user, key)
        )
    request.state.decision = record["id"]
    return decision_reply(record, derivations)


def _select_once(application: Application, body: SelectionRequest, user: str, key: str) -> Json:
    def select_on(rules: Application) -> Json:
        asked = body.duty, body.catalogues, body.overrides, body.reason
        return rules.select(
            *asked,
            user=user,
            reference=body.reference,
            idempotency_key=key,
            **body.options,
        )

    log = application.log
    try:
        return select_on(application)
    except (InputError, ConflictError):
        same_key = entries.c.author == user, entries.c.idempotency_key == key
        first = next(log.rows(*same_key), None)
        if first is None:
            raise
    # The rules may have changed since the first try, and with them what the same body means.
    with suppress(InputError, ConflictError):
        engine = application.stored.for_version(first["rules_version"])
        return select_on(Application(log, lambda: engine))
    cause = "it was used for another request; send a new key"
    raise Problem(409, f"{_KEY}: {cause}", {_KEY: cause})
