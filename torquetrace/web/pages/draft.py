"""Reviewing the draft, and publishing, updating or discarding it."""

from collections.abc import Mapping

from fastapi import APIRouter, Response

from engine.decision import LONGEST_REASON, one_line
from engine.errors import InputError
from torquetrace.authoring.diff import EFFECT_WORDS
from torquetrace.authoring.publish import publishing
from torquetrace.errors import ConflictError
from torquetrace.web.drafts.desk import Desk
from torquetrace.web.drafts.review import changed_lines, review_of
from torquetrace.web.drafts.store import Draft
from torquetrace.web.drafts.updating import update_of
from torquetrace.web.rendering import counted
from torquetrace.web.visit import Editing, redirect

router = APIRouter(prefix="/rules/draft")


@router.get("")
def review(visit: Editing) -> Response:
    return review_page(Desk(visit))


@router.post("/publish")
def publish(visit: Editing) -> Response:
    desk = Desk(visit)
    try:
        draft = _as_reviewed(desk)
        new, reason = review_of(desk.book, draft).book, _reason(desk, draft)
        assert new
        if draft.base_version != desk.book.version:
            raise ConflictError("the rules have changed since this draft began")
        with publishing(desk.rules.folder, draft.files, draft.base_version):
            entry = visit.service.log.publish(desk.book, new, visit.user.name, reason)
    except InputError as error:
        return review_page(desk, 422, error.problems)
    except ConflictError as error:
        # Another worker may have published a moment ago.
        desk.rules.refresh()
        return review_page(Desk(visit), 409, {"draft": str(error)})
    desk.drafts.discard(draft)
    desk.rules.refresh()
    return redirect(f"/rules/history/{entry['id']}")


@router.post("/update")
def update(visit: Editing) -> Response:
    desk = Desk(visit)
    try:
        draft = _as_reviewed(desk)
        if visit.text("served") != desk.book.version:
            raise ConflictError("the rules have changed once more; look at this page again")
        files = update_of(draft, desk.book).files
        desk.drafts.save(Draft.on(desk.book, draft.updated_at).holding(files))
    except ConflictError as error:
        return review_page(desk, 409, {"draft": str(error)})
    return redirect("/rules/draft")


@router.post("/discard")
def discard(visit: Editing) -> Response:
    desk = Desk(visit)
    try:
        desk.drafts.discard(_as_reviewed(desk))
    except ConflictError as error:
        return review_page(desk, 409, {"draft": str(error)})
    return redirect("/rules")


def _as_reviewed(desk: Desk) -> Draft:
    draft = desk.draft()
    if not draft.updated_at or desk.visit.text("version") != draft.version:
        raise ConflictError("the draft has changed since you looked at it; review it again")
    return draft


def _reason(desk: Desk, draft: Draft) -> str:
    """As it is logged. InputError if the draft may not be published."""
    review = review_of(desk.book, draft)
    if review.errors or not review.cases:
        raise InputError({"draft": "it has mistakes; mend them first"})
    reason, problems = one_line("reason", desk.visit.text("reason"), LONGEST_REASON), {}
    if not reason:
        problems["reason"] = "say why the rules change; it goes into the log"
    failing = len(review.cases.failures)
    if failing and not desk.visit.text("despite_cases"):
        problems["despite_cases"] = "mend the cases, or tick this"
    if problems:
        raise InputError(problems)
    return f"{reason} (published with {counted(failing, 'failing case')})" if failing else reason


def review_page(
    desk: Desk,
    status: int = 200,
    errors: Mapping[str, str] | None = None,
    notes: list[str] | None = None,
) -> Response:
    draft = desk.draft()
    review, is_stale = review_of(desk.book, draft), draft.base_version != desk.book.version
    is_comparable = draft.updated_at and not is_stale
    return desk.page(
        "draft",
        status,
        draft=draft,
        review=review,
        errors=errors or {},
        notes=notes or [],
        update=update_of(draft, desk.book) if is_stale else None,
        report=review.impact(desk.visit.service.log) if is_comparable else None,
        effects=EFFECT_WORDS,
        lines=list(changed_lines(draft.base, draft.files)),
    )
