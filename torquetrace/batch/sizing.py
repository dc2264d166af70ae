"""Sizing rows. It runs in the calling process or in a worker, so all that it passes is data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from engine.decision import AsOf, Engine, Request
from engine.errors import InputError
from engine.record.decision import Record, SharedQuestion
from explain.records import without_derivations
from kb.unit_systems import SI
from torquetrace.batch.cells import Line, shown, text_of
from torquetrace.batch.duties import duty_of, given_in
from torquetrace.batch.fitted import fitted_size, verdict_on_fitted
from torquetrace.batch.layout import Column
from torquetrace.batch.number_style import NumberStyle
from torquetrace.batch.questions import Asked, asked_in, holding_up, inputs_from
from torquetrace.log.chain import LONGEST_REFERENCE, Packed, encoded, pack

ERROR = "error"
# The most hopeful first: a row counts under the first that any catalogue gives it.
STATUSES = ("selected", "needs_input", "refer", "no_fit", ERROR)


@dataclass(frozen=True)
class Job:
    """All that a worker must know to size a list's rows."""

    columns: Sequence[Column]
    reference: Column | None
    # the column of couplings that are already fitted
    fitted: Column | None
    style: NumberStyle
    catalogues: Sequence[str]
    # inputs for the rows that leave them out
    defaults: Mapping[str, object]
    recorded: bool
    if_unsure: str
    # judged in the rows that name no fitted coupling
    size: str | None
    # from an earlier output's Questions sheet, by key
    answers: Mapping[str, str]
    as_of: AsOf | None = None
    units: str = SI.name

    @property
    def judges(self) -> bool:
        return bool(self.fitted or self.size)


class Sized(NamedTuple):
    """One row with its decision, or its error."""

    line: Line
    reference: str
    # without derivations; None if the row has an error
    decision: Record | None
    packed: Packed | None = None
    error: str = ""
    # the questions that are open, and those that the list's answers settled
    asked: Sequence[Asked] = ()
    # what became of its fitted coupling; empty if it names none
    fitted: str = ""

    @property
    def status(self) -> str:
        statuses = (
            (result["status"] for result in self.decision["results"]) if self.decision else ()
        )
        return min(statuses, key=STATUSES.index, default=ERROR)


def size_rows(lines: Sequence[Line], job: Job, engine: Engine) -> list[Sized]:
    rows = [_Row(line, job, engine) for line in lines]
    requests = [row.request for row in rows if row.request]
    records = iter(engine.records(requests, encoded if job.recorded else None))
    sized = []
    for row in rows:
        if row.request is None:
            sized.append(Sized(row.line, row.reference, None, None, row.error, row.answered))
            continue
        record = next(records)
        packed = pack(record, row.reference) if job.recorded else None
        asked, fitted = row.questions(record), verdict_on_fitted(row.fitted, record)
        sized.append(
            Sized(row.line, row.reference, without_derivations(record), packed, "", asked, fitted)
        )
    return sized


class _Row:
    """One row's request, with the list's answers applied; or what is wrong with the row."""

    def __init__(self, line: Line, job: Job, engine: Engine) -> None:
        self.line, self._job, self._engine = line, job, engine
        tag = line.cells[job.columns.index(job.reference)] if job.reference else None
        self.reference = shown(text_of(tag), LONGEST_REFERENCE)
        self.fitted = text_of(line.cells[job.columns.index(job.fitted)]) if job.fitted else ""
        self.request: Request | None = None
        self.answered: list[Asked] = []
        self.error = line.problem
        try:
            self.request = None if line.problem else self._read()
        except InputError as error:
            self.error = "; ".join(f"{name}: {cause}" for name, cause in error.problems.items())

    def _read(self) -> Request:
        job, engine = self._job, self._engine
        given = list(given_in(self.line.cells, job.columns, engine.book.inputs))
        mark = job.style.mark_for(given)
        stated, implied = duty_of(given, self.line.cells, engine.book, mark)
        typed = {**implied, **job.defaults, **stated}
        catalogues, size = fitted_size(self.fitted, job.size, job.catalogues, engine.book)
        read = partial(engine.read, decimal_mark=mark, size=size, units=job.units)
        request = read(typed, catalogues)
        self._unanswered = request.duty
        # One answer can bring up the next question: the side of a gearbox, and then its ratio.
        while job.answers and (answers := self._answers_to(request)):
            typed |= answers
            request = read(typed, catalogues)
        return replace(request, if_unsure=job.if_unsure, as_of=job.as_of)

    def _answers_to(self, request: Request) -> dict[str, object]:
        inputs: dict[str, object] = {}
        for question in self._engine.records([request], None)[0]["questions"]:
            asked = self._asked(question)
            answer = self._job.answers.get(asked.key)
            if answer and all(asked.key != earlier.key for earlier in self.answered):
                gave = inputs_from(answer, asked, self._engine.book)
                self.answered.append(asked._replace(answer=answer, gave=gave))
                inputs |= gave
        return inputs

    def _asked(self, question: SharedQuestion) -> Asked:
        return asked_in(question, self._unanswered, self.reference, self._engine.book)

    def questions(self, record: Record) -> list[Asked]:
        """An answer that did not settle its question stays with it, to be corrected."""
        holding, found = holding_up(record["results"]), {each.key: each for each in self.answered}
        for asked in map(self._asked, record["questions"]):
            answer = found[asked.key].answer if asked.key in found else ""
            holds_up = asked.question["input"] in holding
            found[asked.key] = asked._replace(holds_up=holds_up, answer=answer)
        return list(found.values())
