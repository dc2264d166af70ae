"""The rules as a workbook: downloading one, and uploading it into the draft."""

from fastapi import APIRouter, Response

from torquetrace.errors import UnusableError
from torquetrace.web.drafts.desk import Desk
from torquetrace.web.drafts.review import review_of
from torquetrace.web.pages.draft import review_page
from torquetrace.web.rendering import XLSX, download
from torquetrace.web.visit import Editing, Selecting

PATH = "/rules/workbook"
BODY_BYTES = 10 * 1024 * 1024

router = APIRouter()


@router.get(PATH)
def export(visit: Selecting) -> Response:
    # openpyxl is slow to load and large, and many servers never need it.
    from torquetrace.authoring.workbook import write_workbook

    book = visit.service.rules.engine.book
    return download(write_workbook(book), XLSX, f"rules-{book.version[:12]}.xlsx")


@router.post(PATH)
def upload(visit: Editing) -> Response:
    from torquetrace.authoring.workbook import WorkbookError, read_workbook

    desk, file = Desk(visit), visit.upload("workbook")
    draft = desk.draft()
    try:
        if file is None:
            raise UnusableError("choose a workbook first")
        book = review_of(desk.book, draft).book
        if book is None:
            raise UnusableError("your draft has mistakes; mend or discard it first")
        imported = read_workbook(file.file.read(), book)
    except UnusableError as error:
        problems = error.problems if isinstance(error, WorkbookError) else [str(error)]
        return desk.page("refused_workbook", 422, problems=problems)
    changed = draft.holding(imported.files)
    desk.drafts.save(changed)
    notes = [
        f"{cell} of the workbook: {diagnostic.message}."
        for diagnostic, _ in review_of(desk.book, changed).errors
        if (cell := imported.cell_of(diagnostic))
    ]
    taken = "are now in your draft" if imported.edits else "hold nothing new"
    return review_page(
        desk, notes=[f"The tables of {file.filename} {taken}.", *imported.notes, *notes]
    )
