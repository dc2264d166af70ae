"""What sets the selected sizes apart, in the catalogues' own facts. Nothing here ranks them."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Annotated

from typing_extensions import TypedDict

from engine.record.decision import Record
from engine.record.result import OfCatalogue, Result
from engine.record.terms import Cited, about
from engine.writing.derivation import cited
from explain.blocks import Block, Heading, Labelled, Paragraph
from explain.records import results_of
from explain.today import AboutDecision
from explain.words import basis_words, compared_words, headline, units_of
from kb.book import Catalogue, RuleBook
from kb.constructs.note import Note
from kb.csv_table import Row
from kb.expressions.compiler import holds
from kb.facts import Citation
from kb.unit_systems import SI, UnitSystem
from kb.units import Dimensions, Unit

NO_RANKING = "Each is enough by its own maker's method. No catalogue ranks one above another."


class Trait(TypedDict):
    """One thing that a coupling is compared by."""

    label: str
    text: str
    cited: Annotated[Cited | None, about("Null for a figure of the result's data sheet.")]


class Compared(OfCatalogue):
    """One selected size."""

    size: str
    headline: str
    traits: list[Trait]


class Comparison(AboutDecision):
    """The sizes that a decision selected, side by side."""

    answers: list[Compared]


def compared(book: RuleBook, record: Record, catalogue: str | None = None) -> list[Compared]:
    """`book` is the one that the decision was made on."""
    return [
        {
            "catalogue": result["catalogue"],
            "name": result["name"],
            "size": result["size"],
            "headline": headline(result),
            "traits": _traits(book, result),
        }
        for result in results_of(record, catalogue)
        if result["size"]
    ]


@lru_cache(4)
def _common_units(book: RuleBook) -> dict[Dimensions, Unit]:
    """One maker's Nm/° cannot be read against another's kNm/rad, so the first one's unit serves."""
    traits = (trait for catalogue in book.catalogues.values() for trait in catalogue.traits)
    units = [unit for trait in traits for unit in trait.text.units.values()]
    return {unit.dimensions: unit for unit in reversed(units) if unit.dimensions}


def _traits(book: RuleBook, result: Result) -> list[Trait]:
    catalogue, found = book.catalogues[result["catalogue"]], []
    rows = {
        shown["part"]: row
        for shown in result["data_sheet"]
        for row in catalogue.parts[shown["part"]].table.rows
        if row.at.line == shown["line"]
    }
    for note in catalogue.traits:
        if told := trait_of_build(book, catalogue, note, rows, units_of(result)):
            found.append(Trait(label=note.compares, text=told[0], cited=cited(told[1])))
    figures = compared_words(result).values()
    return [*found, *(Trait(label=label, text=shown, cited=None) for label, shown in figures)]


def trait_of_build(
    book: RuleBook,
    catalogue: Catalogue,
    note: Note,
    rows: Mapping[str, Row],
    system: UnitSystem = SI,
) -> tuple[str, Citation] | None:
    """The note's words for these rows of the parts' tables; None if it is not about them."""
    build = {f"{part}.{c}": value for part, row in rows.items() for c, value in row.values.items()}
    if not holds(note.when, {}, build) or any(name not in build for name in note.text.reads):
        return None
    common = _common_units(book)
    units = {name: common.get(unit.dimensions, unit) for name, unit in note.text.units.items()}
    read = (name.split(".") for name in units if name in build)
    cells = (catalogue.parts[part].cite(rows[part], column) for part, column in read)
    # A figure that is not the maker's must not pass for it under the maker's heading.
    citation = next((cell for cell in cells if cell.basis != "catalogue"), note.citation)
    return replace(note.text, units=units).fill(build, units=system), citation


def trait_words(trait: Trait) -> str:
    """With its printed heading, and its basis unless that is simply the catalogue."""
    if not (citation := trait["cited"]):
        return trait["text"]
    basis = "" if citation["basis"] == "catalogue" else basis_words(citation["basis"])
    return f"{trait['text']} [{', '.join(filter(None, (citation['source'], basis)))}]"


def comparison_blocks(answered: Comparison) -> list[Block]:
    blocks: list[Block] = []
    for answer in answered["answers"]:
        lines = [(trait["label"], trait_words(trait)) for trait in answer["traits"]]
        blocks += [Heading(answer["headline"]), Labelled(lines)]
    if len(answered["answers"]) > 1:
        blocks.append(Paragraph(NO_RANKING))
    return blocks or [Paragraph("This decision selected no size, so there is nothing to compare.")]
