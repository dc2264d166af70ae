"""What reading names costs: a batch against the same with ids, and the start of a selection."""

import csv
import statistics
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measures import TORQUETRACE, Measure, ratio
from benchmarks.plant_list import FOLDER, sized
from engine.decision import Engine
from kb.book import RuleBook

_ROUNDS = 5


def measure(book: RuleBook, scratch: Path) -> Iterator[Measure]:
    engine = Engine(book)
    duties = [row["duty"] for row in sized(FOLDER, engine, "ask") if not row["error"]]
    with_ids = [duty | {"machine": _an_id(engine, duty)} for duty in duties]
    settled = [bool(engine.decide(duty, ["hrc"]).selections[0].size) for duty in duties]
    for name, chosen in (("names that settle", settled), ("all names, questions too", None)):
        lists = [
            _written([d for n, d in enumerate(own) if not chosen or chosen[n]], scratch / file)
            for own, file in ((duties, "names.csv"), (with_ids, "ids.csv"))
        ]
        options = ["--catalogue=hrc", f"--output={scratch}/out.xlsx", f"--database={scratch}/log"]
        names, ids = _milliseconds([["batch", str(path), *options] for path in lists])
        yield ratio(f"Batch with {name} / with ids", names, ids, "ms", 1.2 if chosen else None)
    select = ["select", "--power=15", "--speed=1500", "--no-record"]
    named, by_class = _milliseconds([[*select, "--machine=CW pump"], [*select, "--load-class=G"]])
    yield ratio("select with a name / with a load class", named, by_class, "ms")


def _an_id(engine: Engine, duty: dict[str, object]) -> str:
    match = engine.read(duty).duty.matches.get("machine")
    return match.entries[0].id if match and match.entries else "chemical/mixers"


def _written(duties: list[dict[str, object]], path: Path) -> Path:
    with path.open("w", newline="", encoding="utf-8") as stream:
        columns = ["machine", "power", "speed", "poles", "supply_frequency", "motor_frame"]
        writer = csv.DictWriter(stream, columns, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(duties)
    return path


def _milliseconds(commands: list[list[str]]) -> list[float]:
    """The median of each command, run in turn as processes."""
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(_ROUNDS):
        for own, command in zip(times, commands, strict=True):
            start = time.perf_counter()
            subprocess.run([*TORQUETRACE, *command], stdout=subprocess.DEVNULL, check=True)
            own.append(1000 * (time.perf_counter() - start))
    return list(map(statistics.median, times))
