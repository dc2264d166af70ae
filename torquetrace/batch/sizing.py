"""Sizing rows. It runs in the calling process or in a worker, so all that it passes is data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from engine.decision import Engine, Request
from engine.errors import InputError
from explain.records import without_derivations
from torquetrace.batch.cells import Line, shown, text_of
from torquetrace.batch.duties import duty_of, given_in
from torquetrace.batch.layout import Column
from torquetrace.batch.number_style import NumberStyle
from torquetrace.log.chain import LONGEST_REFERENCE, Packed, encoded, pack

ERROR = "error"
# The most hopeful first: a row counts under the first that any catalogue gives it.
STATUSES = ("selected", "needs_input", "refer", "no_fit", ERROR)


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
    read = [_read(line, job, engine) for line in lines]
    requests = [request for request in read if isinstance(request, Request)]
    records = iter(engine.records(requests, encoded if job.recorded else None))
    sized = []
    for line, request in zip(lines, read, strict=True):
        tag = line.cells[job.columns.index(job.reference)] if job.reference else None
        reference = shown(text_of(tag), LONGEST_REFERENCE)
        if isinstance(request, str):
            sized.append(Sized(line, reference, {}, error=request))
        else:
            record = next(records)
            packed = pack(record, reference) if job.recorded else None
            sized.append(Sized(line, reference, without_derivations(record), packed))
    return sized


def _read(line: Line, job: Job, engine: Engine) -> Request | str:
    """The row's request, or what is wrong with the row."""
    if line.problem:
        return line.problem
    given = list(given_in(line.cells, job.columns, engine.book.inputs))
    mark = job.style.mark_for(given)
    try:
        duty = {**job.defaults, **duty_of(given, mark)}
        return engine.read(duty, job.catalogues, decimal_mark=mark)
    except InputError as error:
        return "; ".join(f"{name}: {cause}" for name, cause in error.problems.items())
