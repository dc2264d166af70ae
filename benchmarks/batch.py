"""A long motor list against a short one: time, and the memory of all processes together."""

import csv
import subprocess
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.duties import varied_duties
from benchmarks.measures import TORQUETRACE, Measure, ratio
from kb.book import RuleBook

_COLUMNS = ["power", "speed", "machine", "driver", "cylinders", "ambient"]


def measure(book: RuleBook, scratch: Path) -> Iterator[Measure]:
    short, long = (_run(book, scratch, rows) for rows in (10_000, 100_000))
    yield ratio("Batch of 100,000 rows / 10,000, time", long[0], short[0], "s", 11)
    yield ratio("Batch of 100,000 rows / 10,000, memory", long[1], short[1], "MB", 1.3)


def _run(book: RuleBook, scratch: Path, rows: int) -> tuple[float, float]:
    source = scratch / f"{rows}.csv"
    with source.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, _COLUMNS)
        writer.writeheader()
        writer.writerows(varied_duties(book, rows))
    command = [*TORQUETRACE, "batch", str(source), "--catalogue=hrc"]
    command += [f"--output={scratch}/{rows}.xlsx", f"--database={scratch}/{rows}.sqlite"]
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.1)
    assert process.returncode == 0
    return time.perf_counter() - start, peak / 1e6
