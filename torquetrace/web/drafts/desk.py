"""What the rule pages share: the book being served, and this visitor's draft of it."""

from functools import cached_property
from typing import Any

from starlette.responses import Response

from torquetrace.authoring.publish import why_read_only
from torquetrace.authoring.sheets import Sheet
from torquetrace.http.problems import Problem
from torquetrace.locations import shipped_rules
from torquetrace.web.drafts.store import Draft, Drafts
from torquetrace.web.visit import Visit


class Desk:
    def __init__(self, visit: Visit) -> None:
        self.visit, self.rules = visit, visit.service.rules
        self.book = self.rules.engine.book
        self.drafts = Drafts(visit.service.log.database, visit.user.name)

    @cached_property
    def read_only(self) -> str:
        """Why nobody can publish here, or an empty string."""
        folder = self.rules.folder
        if folder.resolve() == shipped_rules():
            return "This is the shipped rule book, which is read-only."
        return "The server may not write to its rule folder." if why_read_only(folder) else ""

    @property
    def can_edit(self) -> bool:
        return self.visit.may("edit") and not self.read_only

    def draft(self) -> Draft:
        """The saved one, or a new one without changes."""
        if self.read_only:
            advice = (
                "Copy it with 'torquetrace rules init DIR', and serve the copy with --rules DIR."
            )
            raise Problem(409, f"{self.read_only} {advice}")
        return self.drafts.load() or Draft.on(self.book)

    def folder_name(self, folder: str) -> str:
        catalogue = self.book.catalogues.get(folder)
        return catalogue.name if catalogue else "Shared"

    def name_of(self, sheet: Sheet) -> str:
        return f"{self.folder_name(sheet.folder)}: {sheet.title}"

    def page(self, template: str, status: int = 200, /, **context: Any) -> Response:
        return self.visit.page(f"rules/{template}", status, desk=self, **context)
