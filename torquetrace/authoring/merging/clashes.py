"""Where two sides disagree: which of them wins, and how that is put to the user."""

from dataclasses import dataclass, field
from typing import Literal, TypeVar

Side = Literal["mine", "theirs"]
T = TypeVar("T")


class UnmergeableError(Exception):
    """A file that can only be taken whole, from one side or the other. The message says why."""


@dataclass
class Clashes:
    """The clashes found so far. Their words are the same whichever side is kept."""

    keep: Side
    found: list[str] = field(default_factory=list)

    def kept(self, mine: T, theirs: T) -> T:
        return mine if self.keep == "mine" else theirs

    def add(self, place: str, words: str) -> None:
        self.found.append(f"{place}: {words}.")

    def differ(self, place: str, base: str | None, mine: str, theirs: str) -> None:
        earlier = "both added it" if base is None else f"it was '{base}'"
        self.add(place, f"{earlier}; yours is '{mine}' and theirs is '{theirs}'")

    def gone(self, place: str, what: str, change: str) -> None:
        self.add(place, f"they removed {what}, so your change cannot be kept ({change})")

    def removed(self, place: str, what: str, change: str) -> None:
        self.add(place, f"you removed {what}, and they changed it ({change})")

    def redefined(self, place: str, mine: str, theirs: str) -> None:
        """One side changed what a row or rule is for, and the other what it says."""
        self.add(place, f"check that your change ({mine}) still fits theirs ({theirs})")

    def unordered(self, place: str) -> None:
        self.add(place, "the order matters here and both sides bear on it, so check the result")


def change_words(name: str, before: str | None, after: str | None) -> str:
    if before is None:
        words = f"'{after}' added"
    else:
        words = f"'{before}' removed" if after is None else f"'{before}' to '{after}'"
    return f"{name}: {words}" if name else words
