"""The sizes of other catalogues that are rated at least as high as one size. It is no selection."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from kb.book import RATED, Catalogue, RuleBook
from kb.constructs.derive import Derive
from kb.constructs.part import SIZE
from kb.expressions.compiler import holds
from kb.facts import Citation, Values
from kb.numbers import COMPARISONS, show_number
from kb.units import convert
from torquetrace.app.excerpts.builds import builds_of
from torquetrace.app.excerpts.data_sheet import is_discontinued
from torquetrace.app.excerpts.model import Cell, Column, Excerpt, Remark, Row, basis_and_reason

_NO_SELECTION = (
    "This is no selection, and they are not interchangeable: service factors, bores, lengths, "
    "speeds and stiffness differ. To replace a coupling, select with its duty."
)


class Rating(NamedTuple):
    """The rated torque of one build, in its catalogue's unit."""

    torque: float
    # each part's name in the build
    parts: dict[str, str]
    # the rule that gives it, then the cells that it reads
    citations: list[Citation]


def nearest_sizes(book: RuleBook, catalogue: Catalogue, size: str) -> Excerpt | None:
    """None if the rating depends on the duty, or there is no other catalogue."""
    ratings = list(_ratings(catalogue, size))
    others = [other for other in book.catalogues.values() if other is not catalogue]
    if not (ratings and others):
        return None
    fact, own = catalogue.facts[RATED], max(ratings, key=lambda rating: rating.torque)
    rows, notes = [_row(book, catalogue, size, own, own.torque)], [_NO_SELECTION]
    for other in others:
        unit = other.facts[RATED].type.unit
        least = convert(own.torque, fact.type.unit, unit)
        rated = ((each, rating) for each in other.sizes for rating in _ratings(other, each))
        if found := next(
            (pair for pair in rated if COMPARISONS[">="](pair[1].torque, least)), None
        ):
            rows.append(_row(book, other, *found, convert(found[1].torque, unit, fact.type.unit)))
        elif any(_ratings(other, other.sizes[-1])):
            notes.append(f"No size of {other.name} is rated as high.")
        else:
            notes.append(f"The rating of {other.name} depends on the duty.")
    columns = Column("name", "Coupling"), Column(RATED, fact.label, fact.type.unit.text)
    title = f"{catalogue.name} {size}, and each other range's smallest size that is rated as high"
    return Excerpt(title, (*columns, Column("build", "Build")), tuple(rows), notes=tuple(notes))


def _row(book: RuleBook, catalogue: Catalogue, size: str, rating: Rating, torque: float) -> Row:
    name, build = f"{catalogue.name} {size}", _build_words(catalogue, size, rating)
    cells = Cell(name, name), Cell(show_number(torque), torque), Cell(build, build or None)
    remarks = [
        Remark(basis_and_reason(c.basis, c.reason), c.printed and f"printed {c.printed}")
        for c in rating.citations
        if c.basis != "catalogue"
    ]
    remarks += [Remark("It is discontinued.")] if is_discontinued(book, catalogue, size) else []
    cited = rating.citations[:2][-1]
    return Row(name, cells, cited.at, cited.source, tuple(dict.fromkeys(remarks)))


def _build_words(catalogue: Catalogue, size: str, rating: Rating) -> str:
    """As few parts as settle the rating."""
    ratings, named = list(_ratings(catalogue, size)), dict(rating.parts)
    for part in reversed(rating.parts):
        fewer = {key: name for key, name in named.items() if key != part}
        if all(r.torque == rating.torque for r in ratings if fewer.items() <= r.parts.items()):
            named = fewer
    return ", ".join(f"{catalogue.parts[key].label.lower()} {name}" for key, name in named.items())


def _ratings(catalogue: Catalogue, size: str) -> Iterator[Rating]:
    """In the order in which the builds are tried."""
    needed, parts = catalogue.dependencies_of([RATED]), catalogue.facts[RATED].parts
    rules = [rule for rule in catalogue.derives if rule.name in needed]
    for rows, values in builds_of(catalogue, size, parts):
        columns = [name.partition(".") for name in values if name in needed]
        if rule := _worked(rules, values):
            cells = [catalogue.parts[part].cite(rows[part], column) for part, _, column in columns]
            names = {p: catalogue.parts[p].name_of(row) for p, row in rows.items() if p != SIZE}
            yield Rating(values[RATED], names, [rule.citation, *cells])


def _worked(rules: list[Derive], values: Values) -> Derive | None:
    """Adds what follows without a duty, and gives the rule that rates the build."""
    for rule in rules:
        if rule.name not in values and holds(rule.when, values, values):
            with suppress(KeyError, ArithmeticError, ValueError):
                value, _ = rule.body.evaluate(values, values)
                if isinstance(value, float | str | bool):
                    values[rule.name] = value
                    if rule.name == RATED:
                        return rule
    return None
