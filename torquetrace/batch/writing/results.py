"""A sized row as cells: the list's own columns, then one catalogue's result."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, Protocol

from kb.book import NOMINAL, ORDER_CODE, RATED, REQUIRED, SERVICE
from kb.constructs.input import plain_word
from kb.numbers import show_number
from torquetrace.batch.cells import Cell
from torquetrace.batch.headers import CLASH_MARK
from torquetrace.batch.layout import FIRST_RESULT, LAST_RESULT, Column
from torquetrace.batch.sizing import ERROR, Job, Sized
from torquetrace.batch.summary import Summary

TORQUES = (NOMINAL, REQUIRED, RATED)
RESULT_COLUMNS = (
    FIRST_RESULT, "catalogue", "status", "size", NOMINAL, SERVICE, REQUIRED, RATED, "factors",
    "reason", ORDER_CODE, "read_as", "assumptions", "not_checked", "notes", LAST_RESULT,
)  # fmt: skip
FITTED_VERDICT = "fitted_verdict"
_MOST_CHOICES = 6


class Writer(Protocol):
    def add(self, row: Sized) -> None: ...

    def finish(self, summary: Summary) -> None: ...


def result_columns(job: Job) -> tuple[str, ...]:
    """The verdict on a fitted coupling has a column only where there are such."""
    return (*RESULT_COLUMNS[:4], *[FITTED_VERDICT] * job.judges, *RESULT_COLUMNS[4:])


def own_headers(columns: Sequence[Column], reserved: Iterable[str]) -> list[str]:
    """The list's headers, changed only where two columns would have one name."""
    results = set(map(plain_word, reserved))
    headers: dict[str, str] = {}
    for column in columns:
        name = header = column.header + (CLASH_MARK if plain_word(column.header) in results else "")
        count = 1
        while header.casefold() in headers:
            count += 1
            header = f"{name} ({count})"
        headers[header.casefold()] = header
    return list(headers.values())


def is_plain_number(text: str) -> bool:
    return bool(re.fullmatch(r"-?(0|[1-9]\d{0,11})(\.\d{1,12})?", text, re.A))


def results_of(row: Sized) -> list[dict[str, Cell]]:
    """One for each catalogue, by the names of RESULT_COLUMNS; a single one for an error."""
    if row.error:
        return [{FIRST_RESULT: row.line.number, "status": ERROR, "reason": row.error}]
    shared = {
        FIRST_RESULT: row.line.number,
        "read_as": read_as(row.decision),
        FITTED_VERDICT: row.fitted,
        LAST_RESULT: row.decision["id"],
    }
    return [
        shared
        | {key: result[key] for key in ("catalogue", "status", "size", ORDER_CODE, SERVICE)}
        | {key: result[key] for key in TORQUES}
        | {
            "factors": "; ".join(filter(None, map(_factor, result["factors"]))),
            "reason": reason_of(result),
            "assumptions": "; ".join(each["text"] for each in result["assumptions"]),
            "not_checked": "; ".join(result["not_checked"]),
            "notes": " ".join(result["notes"]),
        }
        for result in row.decision["results"]
    ]


def read_as(decision: dict[str, Any]) -> str:
    return "; ".join(f"{each['label']}: {each['read_as'] or '?'}" for each in decision["inputs"])


def _factor(factor: dict[str, Any]) -> str:
    value = factor["value"]
    if factor["name"] == SERVICE or isinstance(value, bool):
        return ""
    text = show_number(value) if isinstance(value, int | float) else str(value).replace("_", " ")
    basis = "" if factor["basis"] == "catalogue" else f" ({factor['basis']})"
    return f"{factor['label']}: {text}{basis}"


def reason_of(result: dict[str, Any]) -> str:
    if result["status"] != "needs_input":
        return str(result["reason"])
    return " ".join(map(_question, result["questions"]))


def _question(question: dict[str, Any]) -> str:
    values = [choice["value"] for choice in question["choices"]]
    choices = ", ".join(values[:_MOST_CHOICES]) + (", …" if len(values) > _MOST_CHOICES else "")
    names = " or ".join([question["input"], *question["instead"]])
    parts = (question["question"], question["why"], f"Give {names}.")
    return " ".join(filter(None, parts)) + (f" Choices: {choices}" if choices else "")
