"""What can be done to a sheet. Rows are named by their keys before any of the edits."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from torquetrace.authoring.sheets import Sheet, Spot
from torquetrace.base.errors import UnusableError


@dataclass(frozen=True)
class SetCell:
    """A new text for one cell."""

    sheet: str
    row: str
    column: str
    text: str


@dataclass(frozen=True)
class AddRow:
    """A new row."""

    sheet: str
    # by column key; those left out are empty
    cells: Mapping[str, str]
    # the key of the row that it follows; empty for the top, None for the end
    after: str | None = None


@dataclass(frozen=True)
class RemoveRow:
    """A row that goes."""

    sheet: str
    row: str


Edit = SetCell | AddRow | RemoveRow


class EditError(UnusableError):
    """An edit cannot be written at all. Mistakes in what is written are the checks' to find."""

    def __init__(self, edit: Edit, cause: str, column: str = "") -> None:
        self.edit, self.cause = edit, cause
        self.spot = Spot(edit.sheet, getattr(edit, "row", ""), getattr(edit, "column", column))
        super().__init__(f"{', '.join(filter(None, self.spot))}: {cause}")


@dataclass
class Plan:
    """One sheet's edits, checked, by the position of the row."""

    sheet: Sheet
    changed: dict[int, dict[str, str]] = field(default_factory=dict)
    # by the number of rows above the new ones
    added: dict[int, list[dict[str, str]]] = field(default_factory=dict)
    removed: set[int] = field(default_factory=set)
