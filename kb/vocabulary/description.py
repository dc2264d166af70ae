"""Several texts about one machine, written as one value so that a decision keeps them all."""

from typing import NamedTuple, Self

# After the machine's own names come the larger machine that it is part of, and the plant area.
PART_OF, AREA = "part of:", "area:"
MOST_TEXTS = 8
# Ends a text that was too long to keep whole.
CUT = "…"


class Description(NamedTuple):
    """A machine with its setting: `Lube oil pump | part of: Ball mill | area: Cement grinding`."""

    own: tuple[str, ...]
    part_of: tuple[str, ...] = ()
    area: tuple[str, ...] = ()

    @classmethod
    def parse(cls, value: str) -> Self:
        found: dict[str, list[str]] = {"": [], PART_OF: [], AREA: []}
        for text in map(str.strip, value.split("|")):
            label = next((each for each in (PART_OF, AREA) if text.lower().startswith(each)), "")
            found[label] += filter(None, [text[len(label) :].strip()])
        return cls(*map(tuple, found.values()))

    def __str__(self) -> str:
        part_of = (f"{PART_OF} {text}" for text in self.part_of)
        return " | ".join([*self.own, *part_of, *(f"{AREA} {text}" for text in self.area)])
