"""Finding decisions in the log."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from datetime import UTC, date, datetime, time
from typing import Any

import sqlalchemy as sa

from engine.decision import one_line
from engine.errors import InputError
from torquetrace.log.chain import DECISION, Json, stamp
from torquetrace.log.store import DecisionLog, opened
from torquetrace.log.tables import entries, results

STATUSES = ("selected", "no_fit", "refer", "needs_input")
RESTS_ON = ("override", "corrected", "house")


@dataclass(frozen=True)
class Filter:
    """Empty fields let everything through. The last four must hold for one and the same result."""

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
            found.append(entries.c.reference.icontains(self.reference.strip(), autoescape=True))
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
) -> Json:
    """Newest first. `next` is the `before` of the following page, or None on the last."""
    columns = [column for column in entries.c if column.name != "content"]
    query = sa.select(*columns).where(*wanted.conditions()).order_by(entries.c.sequence.desc())
    if before is not None:
        query = query.where(entries.c.sequence < max(0, min(before, 2**31 - 1)))
    with log.database.transaction() as connection:
        rows = connection.execute(query.limit(limit + 1)).mappings().all()
        found: dict[int, Json] = {
            row["sequence"]: stamp(row)
            | {"sequence": row["sequence"], "rules_version": row["rules_version"], "results": []}
            for row in rows[:limit]
        }
        own = sa.select(results).where(results.c.sequence.in_(found)).order_by(results.c.position)
        for result in connection.execute(own):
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
    with log.database.transaction() as connection:
        return list(connection.scalars(query))


def each_decision(log: DecisionLog, wanted: Filter | None = None) -> Iterator[Json]:
    """Whole records, oldest first, each with its place in the chain."""
    for row in log.rows(*(wanted or Filter()).conditions()):
        yield opened(row) | {key: row[key] for key in ("sequence", "previous_hash", "hash")}
