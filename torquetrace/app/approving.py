"""Approving or rejecting a proposed change of the rules, and withdrawing a scheduled one.

Each needs the role edit, and gives the id of the change in the history that shows the outcome.
"""

from pathlib import Path
from typing import NamedTuple

from kb.book import RuleBook
from kb.loader import load_book
from torquetrace.app.application import Caller
from torquetrace.app.commits import Commit
from torquetrace.app.following import book_in_force
from torquetrace.app.publishing import read_reason
from torquetrace.authoring.drafts.review import Review, review_of
from torquetrace.authoring.drafts.store import Draft
from torquetrace.authoring.merging import merge_books
from torquetrace.base.errors import ConflictError
from torquetrace.log.chain import POLICY, PROPOSAL, REJECTION, RuleDetails, RuleEntry
from torquetrace.log.timeline import Timeline, origin, today


def set_approval(caller: Caller, folder: Path, needed: bool) -> None:
    """It is kept in the log, so that it binds every server and command that uses the log."""
    caller.require("edit")
    timeline = caller.log.timeline()
    if timeline.needs_approval == needed:
        return
    book = book_in_force(caller.log, timeline) if timeline.in_force else caller.book
    reason = f"Changes {'now' if needed else 'no longer'} need a second person's approval."
    commit = Commit(caller, timeline, folder)
    commit.add(POLICY, book, book, reason, {"needs_approval": needed})
    try:
        commit.make()
    except ConflictError:
        # Several instances may be starting at once.
        set_approval(caller, folder, needed)


class Proposed(NamedTuple):
    """What approving a proposal would make of the rules that are in force now."""

    old: RuleBook
    draft: Draft
    review: Review
    # with changes that were published after it was proposed
    clashes: list[str]


def proposed(caller: Caller, proposal: RuleEntry) -> Proposed:
    caller.require("audit")
    timeline = caller.log.timeline()
    base, mine = map(
        caller.log.rule_files, (proposal["previous_version"], proposal["rules_version"])
    )
    old = load_book(base) if "withdraws" in proposal else book_in_force(caller.log, timeline)
    files, clashes = merge_books(base, mine, old.files)
    draft = Draft.on(old).holding(files)
    return Proposed(old, draft, review_of(old, draft), clashes)


def approve(caller: Caller, folder: Path, proposal_id: str, reviewed: str) -> str:
    """`reviewed` is the version of the rules that the approver was shown."""
    timeline, proposal = _waiting(caller, proposal_id)
    if caller.user.is_named_by(proposal["user"]):
        raise ConflictError("you proposed this change, so another person must approve it")
    commit = Commit(caller, timeline, folder)
    more: RuleDetails = {"proposal": proposal_id, "proposed_by": proposal["user"]}
    if "withdraws" in proposal:
        commit.withdraw(_scheduled(timeline, proposal["withdraws"]), proposal["reason"], more)
        return commit.make()["withdraws"]
    old, draft, review, clashes = proposed(caller, proposal)
    if draft.version != reviewed:
        raise ConflictError("the rules have changed since you looked; review the proposal again")
    if clashes or review.errors or review.book is None:
        raise ConflictError("the proposal does not fit the rules that were published after it")
    if (day := proposal.get("effective_from", "")) > today().isoformat():
        more["effective_from"] = day
    more["taken_from"] = proposal.get("taken_from", "")
    commit.publish(old, review.book, proposal["reason"], more)
    return commit.make()["id"]


def reject(caller: Caller, folder: Path, proposal_id: str, reason: str) -> str:
    """Its own author may too, to take it back."""
    timeline, _ = _waiting(caller, proposal_id)
    book, commit = book_in_force(caller.log, timeline), Commit(caller, timeline, folder)
    commit.add(REJECTION, book, book, read_reason(reason), {"proposal": proposal_id})
    return commit.make()["proposal"]


def withdraw(caller: Caller, folder: Path, entry_id: str, reason: str) -> str:
    """Where changes need approval, so does this."""
    caller.require("edit")
    timeline, reason = caller.log.timeline(), read_reason(reason)
    entry, commit = _scheduled(timeline, entry_id), Commit(caller, timeline, folder)
    if timeline.needs_approval:
        versions = entry["rules_version"], entry["previous_version"]
        old, new = (load_book(caller.log.rule_files(version)) for version in versions)
        commit.add(PROPOSAL, old, new, reason, {"withdraws": entry_id})
        return commit.make()["id"]
    commit.withdraw(entry, reason, {})
    return commit.make()["withdraws"]


def _waiting(caller: Caller, proposal_id: str) -> tuple[Timeline, RuleEntry]:
    caller.require("edit")
    timeline = caller.log.timeline()
    if (proposal := timeline.entry(proposal_id)) not in timeline.proposals:
        raise ConflictError("this is not a proposal that is waiting for an answer")
    return timeline, proposal


def _scheduled(timeline: Timeline, entry_id: str) -> RuleEntry:
    for entry in timeline.scheduled:
        if origin(entry) == entry_id:
            return entry
    raise ConflictError("that change is not scheduled: it has taken effect, or was withdrawn")
