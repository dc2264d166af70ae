"""What became of each change to the rules. It needs the role audit."""

from typing import Literal, NamedTuple

from torquetrace.app.application import Caller
from torquetrace.base.errors import NotFoundError
from torquetrace.log.chain import POLICY, PROPOSAL, PUBLICATION, REJECTION, WITHDRAWAL, RuleEntry
from torquetrace.log.timeline import Timeline, origin

State = Literal["published", "scheduled", "withdrawn", "waiting", "approved", "rejected", "policy"]


class RuleChange(NamedTuple):
    """A publication, a proposal or a change of policy, as it stands now."""

    entry: RuleEntry
    # A scheduled change is published anew whenever the rules before it change.
    latest: RuleEntry
    state: State
    # the entry that approved, rejected or withdrew it
    answer: RuleEntry | None = None


def changes(caller: Caller) -> list[RuleChange]:
    """Newest first."""
    caller.require("audit")
    timeline = caller.log.timeline()
    latest = {origin(entry): entry for entry in timeline.entries}
    answers = {e["proposal"]: e for e in timeline.entries if "proposal" in e}
    answers |= {e["withdraws"]: e for e in timeline.entries if e["kind"] == WITHDRAWAL}
    found = []
    for entry in reversed(timeline.entries):
        if entry["kind"] in (PUBLICATION, PROPOSAL, POLICY) and "carries" not in entry:
            last, answer = latest[entry["id"]], answers.get(entry["id"])
            found.append(RuleChange(entry, last, _state(last, answer, timeline), answer))
    return found


def change(caller: Caller, entry_id: str) -> RuleChange:
    for found in changes(caller):
        if found.entry["id"] == entry_id:
            return found
    raise NotFoundError("there is no such publication in the log")


def _state(entry: RuleEntry, answer: RuleEntry | None, timeline: Timeline) -> State:
    if entry["kind"] == POLICY:
        return "policy"
    if entry["kind"] == PUBLICATION:
        ahead = "effective_from" in entry and entry in timeline.scheduled
        return "withdrawn" if answer else "scheduled" if ahead else "published"
    if answer is None:
        return "waiting"
    return "rejected" if answer["kind"] == REJECTION else "approved"
