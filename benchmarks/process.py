"""`torquetrace select` from start to exit, with its decision recorded."""

import statistics
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.duties import varied_duties
from benchmarks.measures import TORQUETRACE, Measure
from kb.book import RuleBook


def measure(book: RuleBook, scratch: Path) -> Iterator[Measure]:
    seconds = []
    for duty in varied_duties(book, 12):
        options = [f"--{name}={value}" for name, value in duty.items()]
        command = [*TORQUETRACE, "select", *options, f"--database={scratch / 'log.sqlite'}"]
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True, text=True)
        seconds.append(time.perf_counter() - start)
        assert "Decision" in done.stdout, done.stderr
    median = statistics.median(seconds[1:])
    name = "select as a process, five catalogues, recorded"
    yield Measure(name, f"{median:.2f} s", "at most 1 s", median <= 1)
    yield Measure("The first ever, which creates the log", f"{seconds[0]:.2f} s")
