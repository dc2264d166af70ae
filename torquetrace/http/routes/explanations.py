"""Questions to a recorded decision. They are answered from the log, on its own rules."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from starlette.concurrency import run_in_threadpool

from engine.errors import InputError
from explain import why as why_this
from explain import why_not as why_not_this
from explain.formats import FORMATS, render
from explain.reports.html import CONTENT_SECURITY_POLICY
from torquetrace.http.access import readable_decision
from torquetrace.http.bodies import WhatIfRequest, read_fields, read_json
from torquetrace.http.replies.answers import Holds, WhatIf, Why, WhyNot
from torquetrace.http.routes.conventions import DecisionId, OneCatalogue, problems, reply, takes
from torquetrace.http.service import service_of
from torquetrace.log.chain import Json

router = APIRouter(prefix="/decisions/{id}", tags=["Explanations"], responses=problems(404, 409))

_GRAPHS = [name for name, item in FORMATS.items() if item.of_one_result]
_REPORTS = [name for name in FORMATS if name not in _GRAPHS]


@router.get("/why", response_model=Why)
def why(
    request: Request,
    decision_id: DecisionId,
    fact: Annotated[str, Query(description="A fact's name, label or symbol; or 'size'.")] = "size",
    catalogue: OneCatalogue = "",
) -> Response:
    """Why this size, or why a fact has its value, down to the table cells."""
    return reply(why_this.why(readable_decision(request, decision_id), fact, catalogue))


@router.get("/why-not", response_model=WhyNot)
def why_not(
    request: Request,
    decision_id: DecisionId,
    size: Annotated[str, Query(description="Any size of the catalogue.")],
    catalogue: OneCatalogue = "",
) -> Response:
    """Every check that a size fails, and by how much."""
    return reply(why_not_this.why_not(readable_decision(request, decision_id), size, catalogue))


@router.post(
    "/what-if",
    response_model=WhatIf,
    responses=problems(400, 413),
    openapi_extra=takes(WhatIfRequest),
)
async def what_if(request: Request, decision_id: DecisionId) -> Response:
    """Ask again with some inputs changed, and get the steps that differ. Nothing is recorded.

    A change to null takes that input away.
    """
    application, sent = service_of(request).application, read_json(await request.body())

    def answer() -> Json:
        record = readable_decision(request, decision_id)
        body = read_fields(WhatIfRequest, sent, application.stored.of(record).book)
        return application.what_if(record, body.changes, body.catalogue)

    return reply(await run_in_threadpool(answer))


@router.get("/holds", response_model=Holds)
def holds(request: Request, decision_id: DecisionId, catalogue: OneCatalogue = "") -> Response:
    """How far each input can move with the same answer, and which assumptions matter."""
    record = readable_decision(request, decision_id)
    return reply(service_of(request).application.holds(record, catalogue))


def _files(names: list[str]) -> dict[int | str, Json]:
    return {
        200: {"description": "The file.", "content": {FORMATS[n].media_type: {} for n in names}}
    }


@router.get("/graph", response_class=Response, responses=_files(_GRAPHS))
def graph(
    request: Request,
    decision_id: DecisionId,
    name: Annotated[str, Query(alias="format", json_schema_extra={"enum": _GRAPHS})] = "node-link",
    catalogue: Annotated[str, Query(description="Needed if the decision has several.")] = "",
) -> Response:
    """One result's explanation graph, as data or as a picture."""
    return _file(readable_decision(request, decision_id), name, _GRAPHS, catalogue)


@router.get("/report", response_class=Response, responses=_files(_REPORTS))
def report(
    request: Request,
    decision_id: DecisionId,
    name: Annotated[str, Query(alias="format", json_schema_extra={"enum": _REPORTS})] = "html",
    catalogue: OneCatalogue = "",
) -> Response:
    """The calculation sheet."""
    return _file(readable_decision(request, decision_id), name, _REPORTS, catalogue)


def _file(record: Json, name: str, offered: list[str], catalogue: str) -> Response:
    if name not in offered:
        raise InputError({"format": f"choose from {', '.join(offered)}"})
    chosen = FORMATS[name]
    headers = {"Content-Disposition": f'inline; filename="{record["id"][:12]}{chosen.suffix}"'}
    if chosen.suffix != ".pdf":
        # Users' words open on the server's own origin. A PDF viewer would not work under it.
        headers["Content-Security-Policy"] = CONTENT_SECURITY_POLICY
    return Response(render(record, name, catalogue), 200, headers, chosen.media_type)
