"""The published versions of the rules: what each changed, and the way back to one."""

from fastapi import APIRouter, Response

from explain.steps import Json
from torquetrace.authoring.diff import compare_books
from torquetrace.errors import ConflictError, NotFoundError
from torquetrace.web.drafts.desk import Desk
from torquetrace.web.drafts.review import changed_lines
from torquetrace.web.visit import Auditing, Editing, Visit, redirect

router = APIRouter(prefix="/rules/history")


@router.get("")
def history(visit: Auditing) -> Response:
    return Desk(visit).page("history", publications=visit.service.log.publications())


@router.get("/{entry_id}")
def publication(visit: Auditing, entry_id: str) -> Response:
    entry, stored = _publication(visit, entry_id), visit.service.application.stored
    old, new = (
        stored.for_version(entry[key]).book for key in ("previous_version", "rules_version")
    )
    return Desk(visit).page(
        "publication",
        entry=entry,
        report=compare_books(old, new, examples=False),
        lines=list(changed_lines(old.files, new.files)),
    )


@router.post("/restore")
def restore(visit: Editing) -> Response:
    """Only as a draft: going back is reviewed, published and logged like any other change."""
    desk = Desk(visit)
    draft = desk.draft()
    if draft.updated_at:
        raise ConflictError("restoring would replace your draft; publish or discard it first")
    desk.drafts.save(draft.holding(visit.service.log.rule_files(visit.text("version"))))
    return redirect("/rules/draft")


def _publication(visit: Visit, entry_id: str) -> Json:
    for entry in visit.service.log.publications():
        if entry["id"] == entry_id:
            return entry
    raise NotFoundError("there is no such publication in the log")
