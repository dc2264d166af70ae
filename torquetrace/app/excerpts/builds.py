"""The ways in which a size can be built, as the engine would try them."""

from collections.abc import Collection, Iterator
from itertools import islice, product

from kb import limits
from kb.book import Catalogue
from kb.builds import Group, Option


def options_of(group: Group, catalogue: Catalogue, size: str) -> tuple[Option, ...]:
    return group.options[catalogue.sizes.index(size) if group.by_size else 0]


def builds_of(catalogue: Catalogue, size: str, parts: Collection[str]) -> Iterator[Option]:
    """Of the size, these parts and those that are tied to them; in the order of trying."""
    groups = [
        options_of(group, catalogue, size)
        for group in catalogue.groups
        if any(part.name in parts for part in group.parts) or (group.by_size and not group.parts)
    ]
    for options in islice(product(*groups), limits.BUILDS_PER_SIZE):
        yield Option(
            {name: row for option in options for name, row in option.rows.items()},
            {name: value for option in options for name, value in option.cells.items()},
        )
