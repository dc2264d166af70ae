"""The ways to change a draft besides its tables' cells. They need the role edit."""

import re
from collections.abc import Mapping

from engine.errors import InputError
from kb.folder import content_hash, decode
from kb.printed.record import is_record
from torquetrace.app.editing import RuleEditor
from torquetrace.authoring.cases_accepting import accepted
from torquetrace.authoring.drafts.review import Finding, review_of
from torquetrace.authoring.edits import EditError
from torquetrace.authoring.edits.pasting import pasted
from torquetrace.authoring.jobs import JOBS, Job
from torquetrace.base.errors import ConflictError, NotFoundError

_NEW_FILE = re.compile(r"[a-z0-9][\w-]{0,59}(/\w[\w-]{0,59}){1,2}\.(yaml|csv)", re.ASCII)
_CHANGED = "your draft has changed in another window; check this once more, and save again"


def open_job(editor: RuleEditor, name: str, subject: str = "", variant: str = "") -> Job:
    if name not in JOBS:
        raise NotFoundError(f"there is no form '{name[:80]}'")
    if (book := editor.review.loaded) is None:
        raise ConflictError("your draft has mistakes; mend or discard it first")
    return JOBS[name](book, subject, variant)


def do_job(
    editor: RuleEditor, job: Job, version: str, typed: Mapping[str, str], *, anyway: bool
) -> list[Finding]:
    """The mistakes that it would bring, and then nothing is saved, unless `anyway`."""
    if version != editor.draft.version:
        raise InputError({"draft": _CHANGED})
    try:
        files = job.done(typed)
    except EditError as error:
        raise InputError({"draft": error.cause}) from None
    if files == editor.draft.files:
        raise InputError({"draft": "this changes nothing"})
    review = review_of(editor.book, editor.draft.holding(files))
    if review.book is None and not anyway:
        return review.errors
    editor.hold(files)
    return []


def paste_table(editor: RuleEditor, sheet_id: str, text: str) -> None:
    sheet = editor.sheet(sheet_id)
    if sheet.kind in ("value", "cases"):
        raise InputError({"pasted": "nothing can be pasted over this table"})
    try:
        editor.hold(pasted(editor.draft.files, sheet, text))
    except EditError as error:
        raise InputError({"pasted": error.cause}) from None


def accept_cases(editor: RuleEditor, version: str) -> None:
    """Those that fail in the draft of this `version`, whose new values its author has seen."""
    if version != editor.draft.version or not editor.review.cases:
        raise ConflictError("the draft has changed since you looked at it; review it again")
    editor.hold(accepted(editor.draft.files, editor.review.cases.failures))


def file_text(editor: RuleEditor, path: str) -> str:
    """Empty for one that may be added."""
    if is_record(path) or not (path in editor.draft.files or _NEW_FILE.fullmatch(path)):
        raise NotFoundError(f"'{path[:80]}' is no rule file; name one like common/notes.yaml")
    return editor.draft.files.get(path, "")


def mark_of(text: str) -> str:
    """By which a form says which text it showed."""
    return content_hash({"": text})


def save_file(editor: RuleEditor, path: str, shown: str, text: str) -> None:
    """Mistakes and all. An empty text removes the file."""
    if shown != mark_of(file_text(editor, path)):
        raise InputError({"text": _CHANGED})
    files = {
        **editor.draft.files,
        path: decode(text.replace("\0", "\ufffd").encode(errors="replace")).rstrip("\n") + "\n",
    }
    editor.hold({name: kept for name, kept in files.items() if name != path or text.strip()})
