"""The log as CSV (one row for each result) or JSON Lines (one whole decision on each line)."""

import csv
import io
import json
from collections.abc import Iterable, Iterator
from typing import Final

from engine.record.decision import Decision
from explain.words import show
from torquetrace.base.spreadsheets import csv_cell

_OF_DECISION = ("sequence", "id", "recorded_at", "user", "reference")
_OF_RESULT = (
    "catalogue",
    "status",
    "size",
    "nominal_torque",
    "service_factor",
    "required_torque",
    "rated_torque",
    "order_code",
    "reason",
)
_LISTS: Final = ("rests_on", "not_checked", "notes")
_TRAILING = ("rules_version", "program_version", "hash")


def json_lines(records: Iterable[Decision]) -> Iterator[str]:
    return (json.dumps(record, ensure_ascii=False) + "\n" for record in records)


def csv_lines(records: Iterable[Decision]) -> Iterator[str]:
    yield _line([*_OF_DECISION, "duty", *_OF_RESULT, "factors", *_LISTS, *_TRAILING])
    for record in records:
        duty = "; ".join(f"{name}: {show(v)}" for name, v in record["request"]["duty"].items())
        for result in record["results"]:
            factors = (f"{f['name']}: {show(f['value'])} ({f['basis']})" for f in result["factors"])
            yield _line(
                [
                    *(record.get(key) for key in _OF_DECISION),
                    duty,
                    *(result.get(key) for key in _OF_RESULT),
                    "; ".join(factors),
                    *("; ".join(result[key]) for key in _LISTS),
                    *(record.get(key) for key in _TRAILING),
                ]
            )


def _line(cells: list[object]) -> str:
    line = io.StringIO()
    # Text is always quoted, or a spreadsheet that splits at semicolons would start new cells in it.
    csv.writer(line, quoting=csv.QUOTE_NONNUMERIC).writerow(map(csv_cell, cells))
    return line.getvalue()
