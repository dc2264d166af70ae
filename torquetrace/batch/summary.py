"""What a run tells its user: how the rows came out, and how the file was understood."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from kb.constructs.input import Input
from torquetrace.batch.cells import Line, Spread, shown, text_of
from torquetrace.batch.headers import Meaning
from torquetrace.batch.motor_list import MotorList

_WORDS = {
    "selected": "sized",
    "needs_input": "needing input",
    "refer": "to refer to the maker",
    "no_fit": "with no fit",
    "error": "with an error",
}


@dataclass(frozen=True)
class Summary:
    rows: int
    # rows by their most hopeful status
    counts: Mapping[str, int]
    # (header, what it was read as)
    used: list[tuple[str, str]]
    passed_through: list[str]
    notes: list[str]
    # (row, cause) of the first few
    errors: list[tuple[int, str]]

    @property
    def headline(self) -> str:
        counts = (f"{count} {_WORDS[status]}" for status, count in self.counts.items() if count)
        return f"{self.rows} row{'s' * (self.rows != 1)}: {', '.join(counts)}"


def summarise(
    motors: MotorList, counts: Mapping[str, int], errors: list[tuple[int, str]]
) -> Summary:
    used, passed = [], []
    for column in motors.columns:
        if column.meaning:
            used.append((shown(column.header), _read_as(column.meaning, motors.vocabulary.inputs)))
        elif column == motors.reference:
            used.append((shown(column.header), "Reference"))
        else:
            passed.append(shown(column.header))
    return Summary(motors.rows, counts, used, passed, list(filter(None, _notes(motors))), errors)


def _read_as(meaning: Meaning, inputs: Mapping[str, Input]) -> str:
    declared = inputs[meaning.input]
    unit = meaning.unit or declared.type.unit.text
    return f"{declared.label} in {unit}" if unit else declared.label


def _notes(motors: MotorList) -> Iterator[str]:
    layout, skipped = motors.layout, motors.skipped
    if motors.other_sheets:
        others = ", ".join(f"'{shown(name)}'" for name in motors.other_sheets)
        yield f"Only the sheet '{shown(layout.grid.name)}' was sized, not {others}."
    for column in motors.columns:
        unused = not column.meaning and column != motors.reference
        near = motors.vocabulary.nearest(column.header) if unused else None
        if near and near.name not in layout.inputs:
            unit = f", with its unit, like [{near.type.unit.text}]" if near.type.unit.text else ""
            yield (
                f"'{shown(column.header)}' was not used. If it is the {near.label.lower()}, "
                f"name it '{near.name}'{unit}."
            )
    for column in motors.strangers:
        yield f"'{shown(column.header)}' was not used: it holds none of that input's choices."
    if skipped.count:
        more = skipped.count - len(skipped.first)
        named = ", ".join(map(_quoted, skipped.first)) + (f" and {more} more" if more else "")
        yield f"Left out as titles, totals or repeated headers: {named}."
    if layout.old_results:
        yield "The results of an earlier run were replaced."
    yield motors.style.note()


def _quoted(line: Line) -> str:
    texts = (text_of(cell) for cell in line.cells if not isinstance(cell, Spread))
    return f"row {line.number} ('{shown(' '.join(texts), 40)}')"
