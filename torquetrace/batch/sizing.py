"""Sizing rows. It runs in the calling process or in a worker, so all that it passes is data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from engine.decision import Engine
from engine.errors import InputError
from explain.records import without_derivations
from torquetrace.batch.cells import Line, shown, text_of
from torquetrace.batch.duties import duty_of, given_in
from torquetrace.batch.layout import Column
from torquetrace.batch.number_style import NumberStyle
from torquetrace.log.chain import Packed, pack

ERROR = "error"
# The most hopeful first: a row counts under the first that any catalogue gives it.
STATUSES = ("selected", "needs_input", "refer", "no_fit", ERROR)
_LONGEST_REFERENCE = 200


@dataclass(frozen=True)
class Job:
    columns: Sequence[Column]
    reference: Column | None
    style: NumberStyle
    catalogues: Sequence[str]
    # inputs for the rows that leave them out
    defaults: Mapping[str, object]
    recorded: bool


class Sized(NamedTuple):
    line: Line
    reference: str
    # without derivations; empty if the row has an error
    decision: dict[str, Any]
    packed: Packed | None = None
    error: str = ""

    @property
    def status(self) -> str:
        statuses = (result["status"] for result in self.decision.get("results", ()))
        return min(statuses, key=STATUSES.index, default=ERROR)


def size_rows(lines: Sequence[Line], job: Job, engine: Engine) -> list[Sized]:
    return [_size(line, job, engine) for line in lines]


def _size(line: Line, job: Job, engine: Engine) -> Sized:
    tag = line.cells[job.columns.index(job.reference)] if job.reference else None
    reference = shown(text_of(tag), _LONGEST_REFERENCE)
    if line.problem:
        return Sized(line, reference, {}, error=line.problem)
    given = list(given_in(line.cells, job.columns, engine.book.inputs))
    mark = job.style.mark_for(given)
    try:
        duty = {**job.defaults, **duty_of(given, mark)}
        decided = engine.decide(duty, job.catalogues, decimal_mark=mark)
    except InputError as error:
        causes = (f"{name}: {cause}" for name, cause in error.problems.items())
        return Sized(line, reference, {}, error="; ".join(causes))
    record = decided.record(derivations=job.recorded)
    packed = pack(record, reference) if job.recorded else None
    return Sized(line, reference, without_derivations(record), packed)
