"""Drafting, reviewing and publishing a change to the served rules. It needs the role edit."""

from functools import cached_property
from typing import TYPE_CHECKING, BinaryIO

from kb.folder import content_hash
from torquetrace.app import history
from torquetrace.app.application import Caller
from torquetrace.app.following import book_in_force, bring_into_line, edited_from
from torquetrace.app.live_rules import LiveRules
from torquetrace.app.publishing import cases_to_admit, publish
from torquetrace.authoring.diff import DiffReport
from torquetrace.authoring.drafts.review import Finding, Review, review_of
from torquetrace.authoring.drafts.store import Draft, Drafts, Files
from torquetrace.authoring.edits import Edit, EditError, apply_edits
from torquetrace.authoring.merging import Merged, merge_books
from torquetrace.authoring.new_book import copy_book, is_book
from torquetrace.authoring.publish import why_read_only
from torquetrace.authoring.sheets import Sheet
from torquetrace.base.errors import ConflictError, NotFoundError, UnusableError
from torquetrace.base.locations import shipped_rules
from torquetrace.log.chain import RuleEntry

if TYPE_CHECKING:
    from torquetrace.authoring.workbook import Imported


class RuleEditor:
    """One caller's draft of the rules being served.

    A `version` is that of the draft which they saw: ConflictError if it has changed since.
    """

    def __init__(self, caller: Caller, rules: LiveRules) -> None:
        # Another worker may have published a moment ago.
        rules.catch_up()
        self._caller, self.rules, self.book = caller, rules, rules.engine.book
        self.drafts = Drafts(caller.log.database, caller.user.name)

    @cached_property
    def read_only(self) -> str:
        """Why nobody can publish here, or an empty string."""
        folder = self.rules.folder
        if folder.resolve() == shipped_rules():
            return "This is the shipped rule book, which is read-only."
        return "The server may not write to its rule folder." if why_read_only(folder) else ""

    @property
    def can_edit(self) -> bool:
        return self._caller.user.may("edit") and not self.read_only

    def make_editable(self) -> None:
        """Copies the shipped book to where this log's servers and commands look for one."""
        self._caller.require("edit")
        if folder := self.rules.successor:
            try:
                copy_book(folder)
            except UnusableError:
                # Somebody else may have been quicker.
                if not is_book(folder):
                    raise
            self.rules.catch_up()

    @cached_property
    def draft(self) -> Draft:
        """The saved one, or a new one without changes."""
        self._caller.require("edit")
        if self.read_only:
            advice = (
                "Make an editable copy on the page Rules."
                if self.rules.successor
                else "Copy it with 'torquetrace rules init DIR', and serve that with --rules DIR."
            )
            raise ConflictError(f"{self.read_only} {advice}")
        return self.drafts.load() or Draft.on(self.book)

    @property
    def review(self) -> Review:
        return review_of(self.book, self.draft)

    @property
    def is_stale(self) -> bool:
        """Whether the rules have changed since the draft began."""
        return self.draft.base_version != self.book.version

    @property
    def update(self) -> Merged:
        """The draft's changes, carried over to the rules being served. It wins in a clash."""
        return merge_books(self.draft.base, self.draft.files, self.book.files)

    def findings_for(self, path: str) -> list[Finding]:
        """Every mistake in the saved draft, and the warnings about this file."""
        found = self.review.findings if self.draft.updated_at else []
        return [
            f for f in found if f.diagnostic.severity == "error" or f.diagnostic.at.file == path
        ]

    def impact(self) -> DiffReport | None:
        return self.review.impact(self._caller.log)

    def sheet(self, sheet_id: str) -> Sheet:
        if sheet_id not in self.review.sheets:
            raise NotFoundError(f"the rules have no table '{sheet_id[:80]}'")
        return self.review.sheets[sheet_id]

    def edit(self, sheet_id: str, edits: list[Edit]) -> None:
        changed = self.draft.holding(apply_edits(self.draft.files, self.review.sheets, edits))
        if sheet_id not in review_of(self.book, changed).sheets:
            # It could not be opened again to be mended.
            raise EditError(edits[-1], "after this change the table could no longer be read")
        self._save(changed)

    def hold(self, files: Files) -> None:
        """Makes these the draft's files."""
        self._save(self.draft.holding(files))

    def take_workbook(self, file: BinaryIO) -> "Imported":
        # Its libraries are slow to load and large, and many servers never need them.
        from torquetrace.authoring.workbook import WorkbookError, read_workbook

        if self.review.book is None:
            raise WorkbookError(["your draft has mistakes; mend or discard it first"])
        imported = read_workbook(file.read(), self.review.book)
        self.hold(imported.files)
        return imported

    def restore(self, rules_version: str) -> None:
        """Only as a draft: going back is reviewed, published and logged like any other change."""
        self._begin(self.book.files, self._caller.log.rule_files(rules_version))

    def undo(self, entry_id: str) -> None:
        """Drafts the opposite of one published change, so that the later ones stay."""
        old, new = self._files_of(entry_id, "published")
        self._begin(new, old)

    def reopen(self, entry_id: str) -> None:
        """Drafts again a change that never took effect."""
        self._begin(*self._files_of(entry_id, "withdrawn", "rejected"))

    def take_folder_edits(self, version: str) -> None:
        """Moves the unpublished edits out of the folder, which holds `version`, into the draft."""
        self._refuse_to_replace()
        rules, log = self.rules, self._caller.log
        held, timeline = rules.held, log.timeline()
        if not (timeline.in_force and rules.standing.edited and held.version == version):
            raise ConflictError("the rule folder has changed since you looked; look again")
        published = book_in_force(log, timeline)
        base = log.rule_files(edited_from(rules.folder, held.files, log, timeline).version)
        # An earlier version that was put back is itself the edit.
        base = dict(published.files) if base == held.files else base
        self._save(Draft(content_hash(base), held.version, base, held.files))
        bring_into_line(rules.folder, held.version, published, timeline.in_force)
        rules.refresh()

    def take_update(self, version: str, served_version: str) -> None:
        draft = self._as_reviewed(version)
        if served_version != self.book.version:
            raise ConflictError("the rules have changed once more; look at this page again")
        self._save(Draft.on(self.book, draft.updated_at).holding(self.update.files))

    def discard(self, version: str) -> None:
        self.drafts.discard(self._as_reviewed(version))

    def publish(
        self, version: str, reason: str, effective_from: str = "", *, despite_cases: bool
    ) -> RuleEntry:
        """Only proposes it, where approval is needed. InputError if it may not be published."""
        try:
            draft, new = self._as_reviewed(version), self.review.book
            failing = cases_to_admit(self.review, reason, despite_cases=despite_cases)
            assert new
            if self.is_stale:
                raise ConflictError("the rules have changed since this draft began")
            change = self.rules.folder, self.book, new, reason, effective_from
            entry = publish(self._caller, *change, failing_cases=failing).entry
            self.drafts.discard(draft)
        finally:
            # After a conflict too, since the folder may have been edited a moment ago.
            self.rules.refresh()
        assert entry
        return entry

    def _files_of(self, entry_id: str, *states: history.State) -> tuple[Files, Files]:
        """The book before a change in the history, and after it."""
        change, files = history.change(self._caller, entry_id), self._caller.log.rule_files
        if change.state not in states:
            raise ConflictError(f"this needs a change that is {' or '.join(states)}")
        return files(change.latest["previous_version"]), files(change.latest["rules_version"])

    def _begin(self, base: Files, files: Files) -> None:
        """A draft of the change from `base` to `files`. One that clashes is left to be updated."""
        self._refuse_to_replace()
        draft = Draft(content_hash(base), content_hash(files), base, files)
        if not (update := merge_books(base, files, self.book.files)).clashes:
            draft = Draft.on(self.book).holding(update.files)
        if draft.version == draft.base_version:
            raise ConflictError("the rules are already as this would make them")
        self._save(draft)

    def _refuse_to_replace(self) -> None:
        if self.draft.updated_at:
            raise ConflictError("this would replace your draft; publish or discard it first")

    def _save(self, draft: Draft) -> None:
        self.drafts.save(draft)
        del self.draft

    def _as_reviewed(self, version: str) -> Draft:
        if not self.draft.updated_at or version != self.draft.version:
            raise ConflictError("the draft has changed since you looked at it; review it again")
        return self.draft
