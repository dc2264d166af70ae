"""A header against the book's table of header words, in any of its languages."""

from collections.abc import Iterator, Sequence

from kb.vocabulary.lists import HeaderWords
from kb.vocabulary.words import Stems, holds_phrase, stems_of


class HeaderTable:
    """Finds the rows whose words a header is, or holds."""

    def __init__(self, rows: Sequence[HeaderWords]) -> None:
        self.rows = rows
        fillers = (phrase for row in rows if row.role == "filler" for phrase in row.phrases)
        self._fillers = sorted(fillers, key=len, reverse=True)
        self._by_core: dict[Stems, list[HeaderWords]] = {}
        for row in rows:
            for core in filter(None, dict.fromkeys(map(self._core, row.phrases))):
                self._by_core.setdefault(core, []).append(row)

    def _core(self, stems: Stems) -> Stems:
        """`Rated motor speed` is `Speed, nominal`."""
        text = f" {' '.join(stems)} "
        for filler in self._fillers:
            text = text.replace(f" {' '.join(filler)} ", " ")
        return tuple(sorted(text.split() or stems))

    def named(self, header: str, *roles: str) -> list[HeaderWords]:
        """The rows with one of these roles whose words are the whole header."""
        found = () if "%" in header else self._by_core.get(self._core(stems_of(header)), ())
        return [row for row in found if row.role in roles]

    def within(self, header: str, *roles: str) -> Iterator[HeaderWords]:
        """The rows whose words stand anywhere in the header, in the order of `roles`."""
        stems = stems_of(header)
        for role in roles:
            for row in self.rows:
                if row.role == role and any(holds_phrase(stems, p) for p in row.phrases):
                    yield row
