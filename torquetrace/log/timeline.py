"""Which rules were, are and will be in force, as the log's entries about them say."""

from collections.abc import Sequence
from datetime import UTC, date, datetime
from typing import NamedTuple

from torquetrace.base.errors import NotFoundError
from torquetrace.log.chain import POLICY, PROPOSAL, PUBLICATION, WITHDRAWAL, RuleEntry


class InForce(NamedTuple):
    """A version of the rules, and the moment at which it takes effect."""

    version: str
    since: datetime
    # None for the rules that stood before the first publication
    entry: RuleEntry | None


def today() -> date:
    return datetime.now(UTC).date()


def origin(entry: RuleEntry) -> str:
    """The id of a scheduled change, which stays when it is carried over to newer rules."""
    return entry.get("carries", entry["id"])


def author_of(entry: RuleEntry) -> str:
    """The `user` of an approved change is its approver."""
    return entry.get("proposed_by", entry["user"])


def logged_at(entry: RuleEntry) -> datetime:
    return datetime.fromisoformat(entry.get("logged_at", entry["recorded_at"]))


class Timeline:
    """The log's entries about the rules, oldest first, and what follows from them."""

    def __init__(self, entries: Sequence[RuleEntry] = ()) -> None:
        self.entries = entries
        self.last_sequence = entries[-1]["sequence"] if entries else 0
        policies = [entry for entry in entries if entry["kind"] == POLICY]
        self.needs_approval = bool(policies) and policies[-1]["needs_approval"]
        answered = {entry.get("proposal") for entry in entries}
        self.proposals = [e for e in entries if e["kind"] == PROPOSAL and e["id"] not in answered]

        withdrawn = {entry["withdraws"] for entry in entries if entry["kind"] == WITHDRAWAL}
        latest = {origin(entry): entry for entry in entries if entry["kind"] == PUBLICATION}
        self._steps = [_step(entry) for key, entry in latest.items() if key not in withdrawn]
        if first := next(filter(_binds, entries), None):
            self._steps.insert(0, InForce(first["previous_version"], logged_at(first), None))
        self._steps.sort(key=lambda step: step.since)

    @property
    def past(self) -> list[InForce]:
        """The versions that servers have had to follow, oldest first."""
        binding = (step for step in self._steps if step.entry is None or _binds(step.entry))
        return [step for step in binding if not _is_ahead(step)]

    @property
    def in_force(self) -> InForce | None:
        """None where the log leaves it to each server's folder."""
        return past[-1] if (past := self.past) else None

    @property
    def scheduled(self) -> list[RuleEntry]:
        """In the order in which they will take effect. Each holds the changes of those before."""
        return [step.entry for step in self._steps if step.entry and _is_ahead(step)]

    def entry(self, entry_id: str) -> RuleEntry:
        for entry in self.entries:
            if entry["id"] == entry_id:
                return entry
        raise NotFoundError("there is no such publication in the log")

    def version_on(self, day: date) -> str | None:
        """At the end of that day. None if nothing was ever published."""
        begun = [step.version for step in self._steps if step.since.date() <= day]
        if begun or not self.entries:
            return begun[-1] if begun else None
        return self.entries[0]["previous_version"]

    def knows(self, version: str) -> bool:
        """Whether a folder that holds this version holds nothing that a publication lacks."""
        return any(
            version in (entry["previous_version"], entry["rules_version"], entry.get("taken_from"))
            for entry in filter(_binds, self.entries)
        )


def _binds(entry: RuleEntry) -> bool:
    """Version 0.1.0 only noted a change to one folder, which may since have been undone there."""
    return entry["kind"] in (PUBLICATION, POLICY) and "logged_at" in entry


def _step(entry: RuleEntry) -> InForce:
    since = logged_at(entry)
    if "effective_from" in entry:
        since = max(since, datetime.fromisoformat(entry["effective_from"]).replace(tzinfo=UTC))
    return InForce(entry["rules_version"], since, entry)


def _is_ahead(step: InForce) -> bool:
    """A publication without a date is never ahead, however this machine's clock is set."""
    return bool(step.entry and step.entry.get("effective_from", "") > today().isoformat())
