"""One run: read the list through, size its rows, record them, and put the output in place."""

import shutil
import tempfile
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import IO, TYPE_CHECKING

from engine.decision import AsOf, Engine
from engine.duty import ASK, choose_catalogues, find_size, read_duty, read_if_unsure, read_units
from engine.errors import InputError
from engine.quantities import decimal_mark_shown
from explain.words import as_of_words
from kb.book import RuleBook
from kb.unit_systems import SI
from torquetrace.base.errors import UnusableError
from torquetrace.base.files import replacing
from torquetrace.batch import limits
from torquetrace.batch.cells import shown
from torquetrace.batch.motor_list import MotorList
from torquetrace.batch.questions import answers_in
from torquetrace.batch.reading.grids import grids_of
from torquetrace.batch.sizing import Job, Sized, size_rows
from torquetrace.batch.summary import Summary, Tally, summarise
from torquetrace.batch.workers import size_in_workers
from torquetrace.batch.writing.results import Writer
from torquetrace.batch.writing.text import CsvWriter, JsonLinesWriter
from torquetrace.log.chain import stamped

if TYPE_CHECKING:
    from torquetrace.log.store import DecisionLog

OUTPUT_SUFFIXES = (".xlsx", ".csv", ".jsonl")
# Each chunk is one commit to the log.
CHUNK_ROWS = 50
# Fewer rows are sized before a worker has loaded the rule book.
FEWEST_ROWS_FOR_WORKERS = 500


def size_file(
    source: Path,
    target: Path,
    engine: Engine,
    *,
    log: "DecisionLog | None" = None,
    user: str = "",
    catalogues: Sequence[str] = (),
    source_name: str = "",
    sheet: str = "",
    encoding: str = "",
    most_rows: int = limits.ROWS,
    defaults: Mapping[str, object] | None = None,
    columns: Mapping[str, str] | None = None,
    if_unsure: str = ASK,
    size: str | None = None,
    as_of: AsOf | None = None,
    units: str = SI.name,
    decimal_mark: str | None = None,
    workers: int = 1,
    progress: Callable[[int, int], None] | None = None,
) -> Summary:
    """A file that cannot be used raises UnusableError before anything is recorded.

    `defaults` are inputs for the rows that leave them out, and `columns` says which input a header
    means. `progress` is told the rows just done and the rows in all. With one worker, everything
    runs in the calling thread.
    """
    book = engine.book
    asked = choose_catalogues(book, catalogues)
    chosen = [catalogue.id for catalogue in asked]
    if size:
        find_size(asked, size)
    defaults = _settled(defaults or {}, book)
    if_unsure, units = read_if_unsure(if_unsure), read_units(units).name
    _check_target(source, target)
    with ExitStack() as resources:
        with _reading(source_name or str(source)):
            grids = grids_of(source, sheet, most_rows, resources, encoding)
            motors = MotorList(grids, book, most_rows, decimal_mark, columns or {})
            answers = answers_in(grids_of(source, "", most_rows, resources) if sheet else grids)
        layout = motors.columns, motors.reference, motors.fitted, motors.style
        recorded = log is not None
        job = Job(*layout, chosen, defaults, recorded, if_unsure, size, answers, as_of, units)
        stream = resources.enter_context(_whole_or_nothing(target))
        writer = _writer(target, stream, job, motors, book, resources)
        tally = Tally()
        for rows in resources.enter_context(closing(_sized(motors, job, engine, workers))):
            for row in _recorded(rows, log, book, user) if log else rows:
                writer.add(row)
                tally.add(row)
            if progress:
                progress(len(rows), motors.rows)
        summary = summarise(motors, tally, answers)
        if as_of:
            summary.notes.append(as_of_words(as_of.day, as_of.todays_version != book.version))
        writer.finish(summary)
    return summary


def _settled(defaults: Mapping[str, object], book: RuleBook) -> dict[str, object]:
    """They are not written in the file, so its number style must have no say in them."""
    duty = read_duty(book, defaults)
    for name, unclear in duty.unclear.items():
        readings = " or ".join(map(book.inputs[name].type.show, unclear.readings)) or "anything"
        raise InputError({name: f"'{duty.typed[name]}' could be {readings}"})
    return {
        name: duty.values[name]
        if decimal_mark_shown(str(typed), book.inputs[name]) == "?"
        else typed
        for name, typed in duty.typed.items()
    }


def _check_target(source: Path, target: Path) -> None:
    if target.suffix.lower() not in OUTPUT_SUFFIXES:
        raise UnusableError(f"the output's name must end in one of {', '.join(OUTPUT_SUFFIXES)}")
    try:
        same = target.samefile(source)
    except OSError:
        return
    if same:
        raise UnusableError(f"the output would replace the list itself, {source}; name another")


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (UnusableError, OSError) as error:
        cause = getattr(error, "strerror", None) or error
        raise UnusableError(f"cannot read {shown(name, 200)}: {cause}") from None


@contextmanager
def _whole_or_nothing(target: Path) -> Iterator[IO[bytes]]:
    """The output grows in a file without a name, so that even a kill leaves nothing behind."""
    try:
        if target.exists() and not target.is_file():
            raise OSError("it is not an ordinary file")
        with tempfile.TemporaryFile(dir=target.parent) as stream:
            yield stream
            stream.seek(0)
            with replacing(target) as draft, draft.open("wb") as copy:
                shutil.copyfileobj(stream, copy)
    except OSError as error:
        raise UnusableError(f"cannot write {target}: {error.strerror or error}") from None


def _writer(
    target: Path, stream: IO[bytes], job: Job, motors: MotorList, book: RuleBook, stack: ExitStack
) -> Writer:
    if target.suffix.lower() == ".xlsx":
        from torquetrace.batch.writing.workbook import WorkbookWriter

        return WorkbookWriter(stream, job, motors, book, stack)
    is_csv = target.suffix.lower() == ".csv"
    return CsvWriter(stream, job, book) if is_csv else JsonLinesWriter(stream, job)


def _sized(
    motors: MotorList, job: Job, engine: Engine, workers: int
) -> Generator[list[Sized], None, None]:
    lines = motors.drives()
    chunks = iter(lambda: list(islice(lines, CHUNK_ROWS)), [])
    if workers > 1 and motors.rows >= FEWEST_ROWS_FOR_WORKERS:
        return size_in_workers(chunks, job, engine.book, workers)
    return (size_rows(chunk, job, engine) for chunk in chunks)


def _recorded(rows: list[Sized], log: "DecisionLog", book: RuleBook, user: str) -> list[Sized]:
    """A decision gets its id only here, once it is committed."""
    stamps = iter(log.append([row.packed for row in rows if row.packed], [book], user))
    return [
        row._replace(decision=stamped(row.decision, next(stamps))) if row.decision else row
        for row in rows
    ]
