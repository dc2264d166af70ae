"""A row's fitted coupling: which size its cell names, and how that came out."""

from collections.abc import Sequence
from contextlib import suppress

from engine.duty import find_size
from engine.errors import InputError
from engine.record.decision import Record
from kb.book import RuleBook

PASSES, TOO_SMALL, UNSUITABLE = "ok", "too small", "unsuitable"
NOT_JUDGED, UNKNOWN = "not judged", "not in these catalogues"
# `HRC 150 F/H` is a size and its flanges.
_MOST_WORDS = 4


def fitted_size(
    cell: str, default: str | None, catalogues: Sequence[str], book: RuleBook
) -> tuple[Sequence[str], str | None]:
    """The catalogues to ask, and the size to judge if there is one."""
    chosen, words = [book.catalogues[key] for key in catalogues], (cell or default or "").split()
    named = {catalogue.name.casefold() for catalogue in chosen}
    # Other words may follow only the catalogue's own name: `150 mm` is no size.
    fewest = 2 if words and words[0].casefold() in named else len(words)
    for length in range(min(len(words), max(fewest, _MOST_WORDS)), max(fewest, 1) - 1, -1):
        with suppress(InputError):
            catalogue, size = find_size(chosen, " ".join(words[:length]))
            return [catalogue.id], size
    return catalogues, None


def verdict_on_fitted(cell: str, record: Record) -> str:
    result = record["results"][0]
    if "judged" not in result:
        return UNKNOWN if any(map(str.isalnum, cell)) else ""
    if result["status"] != "no_fit":
        return PASSES if result["size"] else NOT_JUDGED
    smallest = result["judged"]["smallest_size"]
    verdict = TOO_SMALL if result["judged"]["too_small"] else UNSUITABLE
    return f"{verdict}: take {result['name']} {smallest}" if smallest else verdict
