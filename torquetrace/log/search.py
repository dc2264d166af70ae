"""Finding decisions in the log."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, fields
from datetime import UTC, date, datetime, time
from typing import Annotated, Any, cast, get_args

import sqlalchemy as sa
from typing_extensions import TypedDict

from engine.decision import one_line
from engine.errors import InputError
from engine.record.decision import Decision, Stamp
from engine.record.result import Outcome
from engine.record.terms import Status, about
from kb.facts import Basis
from torquetrace.log.chain import DECISION, stamp
from torquetrace.log.store import DecisionLog, opened
from torquetrace.log.tables import entries, results

STATUSES = get_args(Status)
RESTS_ON = ("override", "corrected", "house")


@dataclass(frozen=True)
class Filter:
    """Which decisions are wanted. The last four fields must hold for one and the same result."""

    # ISO dates or times, both included; UTC unless they say otherwise
    since: str = ""
    until: str = ""
    # any part of the reference
    reference: str = ""
    user: str = ""
    catalogue: str = ""
    size: str = ""
    status: str = ""
    rests_on: str = ""

    def conditions(self) -> list[Any]:
        for field in fields(self):
            one_line(field.name, getattr(self, field.name), 200)
        for name, allowed in (("status", STATUSES), ("rests_on", RESTS_ON)):
            if getattr(self, name) not in ("", *allowed):
                raise InputError({name: f"choose from {', '.join(allowed)}"})
        found: list[Any] = [entries.c.kind == DECISION]
        if self.since:
            found.append(entries.c.recorded_at >= _instant("since", self.since, time.min))
        if self.until:
            found.append(entries.c.recorded_at <= _instant("until", self.until, time.max))
        if self.reference:
            found.append(_contains(entries.c.reference, self.reference.strip()))
        if self.user:
            found.append(entries.c.author == self.user)
        size = sa.func.replace(sa.func.lower(results.c.size), " ", "")
        of_result = [
            (self.catalogue, results.c.catalogue == self.catalogue.strip().lower()),
            (self.size, size == self.size.lower().replace(" ", "")),
            (self.status, results.c.status == self.status),
            (self.rests_on, results.c.rests_on.contains(self.rests_on)),
        ]
        if wanted := [condition for value, condition in of_result if value]:
            found.append(sa.exists().where(results.c.sequence == entries.c.sequence, *wanted))
        return found


def _contains(column: sa.Column[str], text: str) -> sa.ColumnElement[bool]:
    """In any letter case. SQLite, and PostgreSQL in the C locale, fold only that of ASCII."""
    if text.isascii():
        return column.icontains(text, autoescape=True)
    cases = ({letter, letter.lower(), letter.upper(), letter.casefold()} for letter in text)
    return column.regexp_match("".join(f"(?:{'|'.join(map(re.escape, sorted(c)))})" for c in cases))


class ListedResult(Outcome):
    """A result in a list of decisions."""

    catalogue: str
    rests_on: list[Basis]


class ListedDecision(Stamp):
    """A decision in a list."""

    sequence: int
    rules_version: str
    results: list[ListedResult]


class DecisionPage(TypedDict):
    """Some decisions, newest first."""

    decisions: list[ListedDecision]
    next: Annotated[int | None, about("The 'before' of the following page; null on the last.")]


def _instant(field: str, text: str, time_of_day: time) -> str:
    try:
        try:
            moment = datetime.combine(date.fromisoformat(text.strip()), time_of_day)
        except ValueError:
            moment = datetime.fromisoformat(text.strip())
        moment = moment.astimezone(UTC) if moment.tzinfo else moment
    except (ValueError, OverflowError):
        raise InputError({field: f"'{text}' is not a date like 2026-03-31"}) from None
    return moment.replace(tzinfo=None).isoformat(timespec="seconds") + "Z"


def list_decisions(
    log: DecisionLog, wanted: Filter, limit: int = 50, before: int | None = None
) -> DecisionPage:
    columns = [column for column in entries.c if column.name != "content"]
    query = sa.select(*columns).where(*wanted.conditions()).order_by(entries.c.sequence.desc())
    if before is not None:
        query = query.where(entries.c.sequence < max(0, min(before, 2**31 - 1)))
    with log.database.transaction() as connection:
        rows = connection.execute(query.limit(limit + 1)).mappings().all()
        found: dict[int, ListedDecision] = {
            row["sequence"]: {
                **stamp(row),
                "sequence": row["sequence"],
                "rules_version": row["rules_version"],
                "results": [],
            }
            for row in rows[:limit]
        }
        listed = (
            sa.select(results).where(results.c.sequence.in_(found)).order_by(results.c.position)
        )
        for result in connection.execute(listed):
            found[result.sequence]["results"].append(
                {
                    "catalogue": result.catalogue,
                    "status": result.status,
                    "size": result.size or None,
                    "rests_on": result.rests_on.split(),
                }
            )
    following = rows[limit - 1]["sequence"] if len(rows) > limit else None
    return {"decisions": list(found.values()), "next": following}


def catalogues_in(log: DecisionLog) -> list[str]:
    """Not those of today's book: the log may hold others."""
    query = sa.select(results.c.catalogue).distinct().order_by(results.c.catalogue)
    return [row["catalogue"] for row in log.database.rows(query)]


def newest_decisions(log: DecisionLog, most: int) -> tuple[int, Iterator[Decision]]:
    """How many decisions there are; and the newest of them, oldest first."""
    is_decision = entries.c.kind == DECISION
    newest = sa.select(entries.c.sequence).where(is_decision).order_by(entries.c.sequence.desc())
    with log.database.transaction() as connection:
        total = connection.scalar(sa.select(sa.func.count()).where(is_decision)) or 0
        sequences = connection.scalars(newest.limit(most)).all() or [0]
    rows = log.rows(is_decision, entries.c.sequence.between(sequences[-1], sequences[0]))
    return total, (cast(Decision, opened(row)) for row in rows)


def each_decision(log: DecisionLog, wanted: Filter | None = None) -> Iterator[Decision]:
    """Whole records, oldest first, each with its place in the chain."""
    for row in log.rows(*(wanted or Filter()).conditions()):
        place = {key: row[key] for key in ("sequence", "previous_hash", "hash")}
        yield cast(Decision, opened(row) | place)
