"""Changing one table in the draft."""

from fastapi import APIRouter, Response

from torquetrace.authoring.edits import EditError, apply_edits
from torquetrace.errors import NotFoundError
from torquetrace.web.drafts.desk import Desk
from torquetrace.web.drafts.review import review_of
from torquetrace.web.drafts.sheet_form import SheetForm
from torquetrace.web.drafts.store import Draft
from torquetrace.web.rendering import url
from torquetrace.web.visit import Editing, redirect

PATH = "/rules/edit/"
BODY_BYTES = 8 * 1024 * 1024

router = APIRouter()


@router.get(PATH + "{sheet_id:path}")
def table(visit: Editing, sheet_id: str) -> Response:
    desk = Desk(visit)
    draft = desk.draft()
    sheet = review_of(desk.book, draft).sheets.get(sheet_id)
    if sheet is None:
        raise NotFoundError(f"the rules have no table '{sheet_id[:80]}'")
    return _page(desk, draft, SheetForm(sheet))


@router.post(PATH + "{sheet_id:path}")
def save(visit: Editing, sheet_id: str) -> Response:
    desk = Desk(visit)
    draft = desk.draft()
    sheets = review_of(desk.book, draft).sheets
    if sheet_id not in sheets:
        raise NotFoundError(f"the rules have no table '{sheet_id[:80]}'")
    form = SheetForm.as_sent(sheets[sheet_id], visit)
    try:
        edits = form.edits()
        changed = draft.holding(apply_edits(draft.files, sheets, edits))
        if sheet_id not in review_of(desk.book, changed).sheets:
            # It could not be opened again to be mended.
            raise EditError(edits[-1], "after this change the table could no longer be read")
    except EditError as error:
        return _page(desk, draft, form, error)
    desk.drafts.save(changed)
    return redirect(url(PATH + sheet_id, saved="yes"))


def _page(desk: Desk, draft: Draft, form: SheetForm, refusal: EditError | None = None) -> Response:
    review, sheet = review_of(desk.book, draft), form.sheet
    findings = [
        finding
        for finding in (review.findings if draft.updated_at else [])
        if finding.diagnostic.severity == "error" or finding.diagnostic.at.file == sheet.file
    ]
    # by row and column; the new row's key is None
    faults: dict[tuple[str | None, str], str] = {
        (spot.row, spot.column): diagnostic.severity
        for diagnostic, spot in reversed(findings)
        if spot and spot.sheet == sheet.id
    }
    if refusal:
        faults[refusal.spot.row or None, refusal.spot.column] = "error"
    base = review.base_sheets.get(sheet.id, sheet)
    return desk.page(
        "edit",
        422 if refusal else 200,
        draft=draft,
        review=review,
        form=form,
        sheet=sheet,
        findings=findings,
        faults=faults,
        refusal=refusal,
        earlier={row.key: row.texts for row in base.rows},
        removed=[row.key for row in base.rows if not sheet.row(row.key)],
    )
