"""The logged decisions whose answer the new rules would change."""

import json
from collections.abc import Collection

import sqlalchemy as sa

from engine.decision import Engine
from explain.steps import Json
from torquetrace.authoring.diff.outcomes import answer_in, compare_request, selection_for
from torquetrace.log.chain import DECISION
from torquetrace.log.store import DecisionLog, opened
from torquetrace.log.tables import entries

MOST_DECISIONS = 1000


def logged_changes(log: DecisionLog, old: Engine, new: Engine, catalogues: Collection[str]) -> Json:
    """Each request is put to both books, so that what earlier changes did is not counted again."""
    is_decision = entries.c.kind == DECISION
    newest = sa.select(entries.c.sequence).where(is_decision).order_by(entries.c.sequence.desc())
    with log.database.transaction() as connection:
        total = connection.scalar(sa.select(sa.func.count()).where(is_decision))
        sequences = connection.scalars(newest.limit(MOST_DECISIONS)).all()
    known: dict[str, Json | None] = {}
    changes = []
    if sequences and catalogues:
        for row in log.rows(is_decision, entries.c.sequence.between(sequences[-1], sequences[0])):
            record = opened(row)
            request = record["request"]
            for catalogue in (name for name in request["catalogues"] if name in catalogues):
                if (key := json.dumps([catalogue, request])) not in known:
                    known[key] = _change(request, catalogue, old, new)
                if change := known[key]:
                    changes.append(
                        {k: record[k] for k in ("id", "recorded_at", "reference")} | change
                    )
    return {"total": total, "replayed": len(sequences), "changes": changes}


def _change(request: Json, catalogue: str, old: Engine, new: Engine) -> Json | None:
    before, after = (answer_in(selection_for(request, catalogue, e)) for e in (old, new))
    return None if before == after else compare_request(request, catalogue, old, new)
