"""What a run tells its user: how the rows came out, and how the file was understood."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from kb.constructs.input import Input
from kb.prose import counted
from torquetrace.batch import limits
from torquetrace.batch.cells import Line, Spread, shown, text_of
from torquetrace.batch.fitted import TOO_SMALL
from torquetrace.batch.headers import Meaning
from torquetrace.batch.motor_list import MotorList
from torquetrace.batch.questions import FIRST_ANSWERS, Question, Questions
from torquetrace.batch.sizing import STATUSES, Sized

_WORDS = {
    "selected": "sized",
    "needs_input": "needing input",
    "refer": "to refer to the maker",
    "no_fit": "with no fit",
    "error": "with an error",
}
_MOST_NAMED = 10
_ROLES = {
    "description": " (described)",
    "part_of": " (what it is part of)",
    "area": " (where it stands)",
    "absorbed": ", where it is over the rated one",
}


@dataclass(frozen=True)
class Summary:
    """How one run went."""

    rows: int
    # rows by their most hopeful status
    counts: Mapping[str, int]
    # (header, what it was read as)
    used: list[tuple[str, str]]
    passed_through: list[str]
    notes: list[str]
    # (row, cause) of the first few
    errors: list[tuple[int, str]]
    # those that hold up most rows first, and answered ones last
    questions: list[Question]
    # how many rows they hold up, and how many the first answers would settle; empty if none is open
    outlook: str

    @property
    def first_questions(self) -> list[Question]:
        return [question for question in self.questions if question.held_up][:FIRST_ANSWERS]

    @property
    def headline(self) -> str:
        counts = (f"{count} {_WORDS[status]}" for status, count in self.counts.items() if count)
        return f"{counted(self.rows, 'row')}: {', '.join(counts)}"


class Tally:
    """What the summary needs of the rows, which are not kept."""

    def __init__(self) -> None:
        self.counts = dict.fromkeys(STATUSES, 0)
        self.errors: list[tuple[int, str]] = []
        self.questions = Questions()
        self.fitted: Counter[str] = Counter()
        self.too_small: list[str] = []

    def add(self, row: Sized) -> None:
        name = shown(row.reference, 24) or f"row {row.line.number}"
        self.counts[row.status] += 1
        self.questions.add(row.asked, name)
        if row.error and len(self.errors) < _MOST_NAMED:
            self.errors.append((row.line.number, shown(row.error, 400)))
        if row.fitted:
            self.fitted[row.fitted.partition(":")[0]] += 1
        if row.fitted.startswith(TOO_SMALL) and len(self.too_small) < _MOST_NAMED:
            self.too_small.append(name)

    def about_fitted(self) -> str:
        counts = ", ".join(f"{count} {verdict}" for verdict, count in self.fitted.most_common())
        more = ", …" if self.fitted[TOO_SMALL] > len(self.too_small) else "."
        named = f" Too small: {', '.join(self.too_small)}{more}" if self.too_small else ""
        return f"Fitted couplings: {counts}.{named}" if counts else ""


def summarise(motors: MotorList, tally: Tally, answers: Mapping[str, str]) -> Summary:
    used, passed = [], []
    for column in motors.columns:
        if column.meaning:
            used.append((shown(column.header), _read_as(column.meaning, motors.reader.inputs)))
        elif column == motors.reference:
            used.append((shown(column.header), "Reference"))
        elif column == motors.fitted:
            used.append((shown(column.header), "Fitted coupling"))
        else:
            passed.append(shown(column.header))
    questions, asked = tally.questions, tally.questions.in_order()
    told = (tally.about_fitted(), *_notes(motors), *_about_answers(questions, asked, answers))
    notes, outlook = list(filter(None, told)), _outlook(questions, asked)
    return Summary(motors.rows, tally.counts, used, passed, notes, tally.errors, asked, outlook)


def _outlook(questions: Questions, asked: list[Question]) -> str:
    holding = [question for question in asked if question.held_up]
    if not holding:
        return ""
    first, held_up = holding[:FIRST_ANSWERS], counted(questions.rows_held_up, "row")
    answers = "The first ten answers" if len(holding) > len(first) else "Answering"
    verb = "holds" if len(holding) == 1 else "hold"
    settled = counted(questions.settled_by(first), "row")
    count = counted(len(holding), "question")
    return f"{count} {verb} up {held_up}. {answers} would settle {settled}."


def _about_answers(
    questions: Questions, asked: list[Question], answers: Mapping[str, str]
) -> Iterator[str]:
    applied = [question for question in asked if question.first.answer]
    if applied:
        rows = counted(sum(question.rows for question in applied), "time")
        yield f"Applied {counted(len(applied), 'answer')} from the Questions sheet, {rows} in all."
    if idle := len(answers) - len(applied):
        yield f"Not used, since no row asks that now: {counted(idle, 'answer')}."
    if questions.is_cut_short:
        yield f"Only {limits.QUESTIONS} questions are gathered; the others stand in their rows."


def _read_as(meaning: Meaning, inputs: Mapping[str, Input]) -> str:
    declared = inputs[meaning.input]
    unit = meaning.unit or declared.type.unit.text
    if meaning.role == "unit":
        return f"Unit of the {declared.label.lower()}"
    told = f"{declared.label} in {unit}" if unit and meaning.unit_from is None else declared.label
    implied = (
        f", so the {inputs[n].label.lower()} is: {inputs[n].type.show(v)}"
        for n, v in meaning.implies
    )
    return told + _ROLES.get(meaning.role, "") + "".join(implied)


def _notes(motors: MotorList) -> Iterator[str]:
    layout, skipped = motors.layout, motors.skipped
    if motors.other_sheets:
        others = ", ".join(f"'{shown(name)}'" for name in motors.other_sheets)
        yield f"Only the sheet '{shown(layout.grid.name)}' was sized, not {others}."
    given = {column.meaning.input for column in motors.columns if column.meaning}
    for column in motors.columns:
        unused = not column.meaning and column not in (motors.reference, motors.fitted)
        near = motors.reader.nearest(column.header) if unused else None
        is_noted = any(note.startswith(f"'{shown(column.header)}'") for note in motors.column_notes)
        if near and near.name not in given and not is_noted:
            unit = f", with its unit, like [{near.type.unit.text}]" if near.type.unit.text else ""
            yield (
                f"'{shown(column.header)}' was not used. If it is the {near.label.lower()}, "
                f"name it '{near.name}'{unit}."
            )
    yield from motors.column_notes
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
