"""The logged decisions whose answer the new rules would change."""

from collections.abc import Iterable
from contextlib import suppress

from engine.decision import Engine
from engine.record.decision import Decision
from engine.record.result import Result
from explain.changes import compare_results
from kb.diagnostics import RuleBookError
from torquetrace.authoring.diff.outcomes import result_for
from torquetrace.authoring.diff.report import LoggedImpact
from torquetrace.log.replay import LoggedChange, logged_change, replay_decision
from torquetrace.log.search import newest_decisions
from torquetrace.log.store import DecisionLog

MOST_DECISIONS = 1000


def logged_changes(log: DecisionLog, old: Engine, new: Engine) -> LoggedImpact:
    """Every catalogue is replayed, since a change may reach one that reads none of its files."""
    total, records = newest_decisions(log, MOST_DECISIONS)
    changes = [
        change
        for record in (records if old.book.version != new.book.version else ())
        for result in record["results"]
        for change in _changes(record, result, old, new)
    ]
    return {"total": total, "replayed": min(total, MOST_DECISIONS), "changes": changes}


def _changes(record: Decision, result: Result, old: Engine, new: Engine) -> Iterable[LoggedChange]:
    asked = record["request"], result["catalogue"]
    # What earlier changes did is not counted again.
    before = result if record["rules_version"] == old.book.version else result_for(*asked, old)
    if not isinstance(before, str):
        with suppress(RuleBookError):
            return list(replay_decision({**record, "results": [before]}, new))
    after = result_for(*asked, new)
    if isinstance(before, str) and isinstance(after, str):
        return []
    return [logged_change(record, compare_results(before, after))]
