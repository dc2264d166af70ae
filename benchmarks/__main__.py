"""Prints the table. `python -m benchmarks NAME...` runs only some of it."""

import os
import platform
import sys
import tempfile
from pathlib import Path

from benchmarks import batch, decisions, large_book, names, process, service
from explain.blocks import Paragraph, Table, as_text
from kb.loader import load_book
from torquetrace.base.locations import RULES_VARIABLE, shipped_rules

BENCHMARKS = {
    "decisions": decisions.measure,
    "process": process.measure,
    "batch": batch.measure,
    "names": names.measure,
    "book": large_book.measure,
    "http": service.measure,
}
_VERDICTS = {True: "met", False: "MISSED", None: ""}


def main(chosen: list[str]) -> None:
    if not set(chosen) <= BENCHMARKS.keys():
        sys.exit(f"Choose from: {', '.join(BENCHMARKS)}")
    os.environ.pop(RULES_VARIABLE, None)
    book, rows = load_book(shipped_rules()), []
    for name in chosen or BENCHMARKS:
        print(f"Measuring {name} ...", file=sys.stderr)
        with tempfile.TemporaryDirectory() as scratch:
            measures = BENCHMARKS[name](book, Path(scratch))
            rows += [(m.name, m.figures, m.target, _VERDICTS[m.met]) for m in measures]
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    setting = Paragraph(f"Python {platform.python_version()} on {machine}")
    print(as_text([Table(("Measure", "Result", "Target", ""), rows), setting]), end="")


main(sys.argv[1:])
