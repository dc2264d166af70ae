"""Reading the log. Anyone may list their own decisions; all else needs the role audit."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from engine.record.decision import Decision
from torquetrace.app.application import Caller
from torquetrace.log import search
from torquetrace.log.replay import Replay, replay
from torquetrace.log.search import DecisionPage, Filter
from torquetrace.log.verify import Verification, verify


def list_decisions(caller: Caller, wanted: Filter, limit: int, before: int | None) -> DecisionPage:
    if wanted.user not in ("", caller.user.name):
        caller.require("audit")
    wanted = replace(wanted, user=caller.confined_to or wanted.user)
    return search.list_decisions(caller.log, wanted, limit, before)


def each_decision(caller: Caller, wanted: Filter) -> Iterator[Decision]:
    caller.require("audit")
    return search.each_decision(caller.log, wanted)


def verify_log(caller: Caller, kept_head: str) -> Verification:
    caller.require("audit")
    return verify(caller.log, kept_head)


def replay_decisions(caller: Caller, which: Filter | Iterable[str], *, on_today: bool) -> Replay:
    """`which` is a filter, or ids. Unless `on_today`, each runs on its stored rules."""
    caller.require("audit")
    log = caller.log
    records = (
        each_decision(caller, which) if isinstance(which, Filter) else map(log.decision, which)
    )
    return replay(log, records, caller.engine if on_today else None)
