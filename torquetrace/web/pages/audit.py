"""Searching the log, verifying its chain, and replaying decisions on today's rules."""

from collections.abc import Mapping
from dataclasses import asdict, fields, replace
from typing import Any

from fastapi import APIRouter, Response

from engine.errors import InputError
from explain.pictures.standings import basis_words
from explain.steps import Json
from torquetrace.errors import NotFoundError
from torquetrace.log.replay import replay
from torquetrace.log.search import RESTS_ON, Filter, list_decisions
from torquetrace.log.verify import CAVEAT, verify
from torquetrace.web.visit import Auditing, Selecting, Visit, redirect

PAGE = 25
REPLAYED_AT_ONCE = 200

router = APIRouter(prefix="/audit")


@router.get("")
def search(visit: Selecting, id: str = "", before: int | None = None) -> Response:
    wanted, errors = _filter(visit.query), {}
    found: Json = {"decisions": [], "next": None}
    try:
        # An auditor is as likely to have been sent the link as the id.
        if id := id.strip():
            pasted = id.rpartition("/decisions/")[2].partition("?")[0]
            return redirect(f"/decisions/{visit.decision(pasted)['id']}")
    except InputError as error:
        errors = error.problems
    except NotFoundError as error:
        errors = {"id": str(error)}
    try:
        found = list_decisions(visit.service.log, _confined(visit, wanted), PAGE, before)
    except InputError as error:
        errors |= error.problems
    catalogues = visit.service.rules.engine.book.catalogues
    return visit.page(
        "audit",
        422 if errors else 200,
        found=found,
        wanted=asdict(wanted),
        errors=errors,
        names={catalogue.id: catalogue.name for catalogue in catalogues.values()},
        bases={basis: basis_words(basis) for basis in RESTS_ON},
    )


@router.post("/verify")
def verify_chain(visit: Auditing) -> Response:
    head = visit.text("head").strip()
    try:
        report, error = verify(visit.service.log, head), ""
    except InputError as refusal:
        report, error = None, refusal.problems["head"]
    status = 422 if error else 200
    return visit.page("verify", status, report=report, head=head, error=error, caveat=CAVEAT)


@router.post("/replay")
def replay_decisions(visit: Auditing, before: int | None = None) -> Response:
    log, wanted = visit.service.log, _filter(visit.form)
    found: Json = {"decisions": [{"id": visit.text("id")}], "next": None}
    if not visit.text("id"):
        found = list_decisions(log, wanted, REPLAYED_AT_ONCE, before)
    records = (log.decision(listed["id"]) for listed in found["decisions"])
    report = replay(log, records, visit.service.rules.engine)
    return visit.page("replay", report=report, wanted=asdict(wanted), following=found["next"])


def _filter(sent: Mapping[str, Any]) -> Filter:
    return Filter(**{field.name: str(sent.get(field.name, "")).strip() for field in fields(Filter)})


def _confined(visit: Visit, wanted: Filter) -> Filter:
    return replace(wanted, user=visit.user.confined_to or wanted.user)
