"""Browsing the rules that are being served, as tables."""

from fastapi import APIRouter, Response

from kb.book import Catalogue
from kb.constructs.formula import Formula
from kb.constructs.rule import Rule
from torquetrace.authoring.sheets import Sheet
from torquetrace.errors import NotFoundError
from torquetrace.web.drafts.desk import Desk
from torquetrace.web.grid import sheets_of, whole
from torquetrace.web.visit import Selecting

router = APIRouter(prefix="/rules")


@router.get("")
def overview(visit: Selecting) -> Response:
    desk = Desk(visit)
    return desk.page("overview", folders=_by_folder(desk))


@router.get("/tables/{folder}")
def tables(visit: Selecting, folder: str) -> Response:
    desk = Desk(visit)
    folders, catalogue = _by_folder(desk), desk.book.catalogues.get(folder)
    if folder not in folders:
        raise NotFoundError(f"the rules have no catalogue '{folder[:80]}'")
    everything = sheets_of(desk.book).values()
    return desk.page(
        "tables",
        folder=folder,
        folders=folders,
        catalogue=catalogue,
        grids=[whole(sheet) for sheet in folders[folder]],
        shared=[s for s in everything if folder in s.catalogues and s.folder != folder],
        method=_method(catalogue) if catalogue else {},
    )


def _by_folder(desk: Desk) -> dict[str, list[Sheet]]:
    folders: dict[str, list[Sheet]] = {}
    for sheet in sheets_of(desk.book).values():
        folders.setdefault(sheet.folder, []).append(sheet)
    return folders


def _method(catalogue: Catalogue) -> dict[str, list[tuple[str, str, Rule]]]:
    """The rules that are no tables, each with its label and its expression."""
    formulas: list[tuple[str, str, Rule]] = [
        (catalogue.facts[rule.name].label, rule.body.expression.text, rule)
        for rule in (*catalogue.chain, *catalogue.per_build)
        if isinstance(rule.body, Formula)
    ]
    tests = (*catalogue.offers, *catalogue.checks)
    return {"Formulas": formulas, "Checks": [(t.label, t.require.text, t) for t in tests]}
