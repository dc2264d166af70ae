"""`torquetrace rules import`."""

from pathlib import Path

import click

from explain.blocks import as_text
from kb.book import RuleBook
from kb.diagnostics import Diagnostic
from kb.lint import check_book
from torquetrace.app.publishing import publish
from torquetrace.authoring.cases import run_cases
from torquetrace.authoring.diff import compare_books, diff_blocks
from torquetrace.authoring.publish import why_read_only
from torquetrace.authoring.workbook import Imported, WorkbookError, read_file, read_workbook
from torquetrace.base.errors import UnusableError
from torquetrace.cli.commands.rules.publish import tell_of, tell_of_failures
from torquetrace.cli.options import (
    current_caller,
    current_rules,
    database_option,
    followed_log,
    log_if_any,
    rules_option,
)

_MOST_CASES_NAMED = 5


@click.command("import")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--reason", default="", help="Also publish the change, and log this with it.")
@click.option("--dry-run", is_flag=True, help="Check and show the changes, but write nothing.")
@rules_option
@database_option
def command(file: Path, reason: str, dry_run: bool) -> None:
    """Take the changes in an exported workbook into the rule files, all or nothing.

    The result is checked first, and the changes are shown with the answers that they change.
    """
    folder = current_rules()
    log = log_if_any() if dry_run else followed_log(create=bool(reason))
    before = check_book(folder)
    old = before.or_raise()
    try:
        imported = read_workbook(read_file(file), old)
    except WorkbookError as error:
        raise UnusableError(f"nothing was imported from {file}.\n{error}") from None
    for note in imported.notes:
        click.echo(f"Note: {note}\n")
    if imported.files == old.files:
        click.echo(f"{file} holds no changes. Nothing was written.")
        return
    if not dry_run and (cause := why_read_only(folder)):
        raise UnusableError(cause)
    new = _checked(file, imported, before.diagnostics)
    click.echo(as_text(diff_blocks(compare_books(old, new, log))))
    failing = _report_cases(new, imported)
    if dry_run:
        click.echo("This was a dry run. Nothing was written.")
    else:
        tell_of(publish(current_caller(), folder, old, new, reason, failing_cases=failing), folder)
        if log and not reason and log.timeline().needs_approval:
            click.echo("This log requires approval. Propose them with 'torquetrace rules publish'.")


def _checked(file: Path, imported: Imported, known: list[Diagnostic]) -> RuleBook:
    book, diagnostics = check_book(imported.files)
    if book is None:
        errors = (_in_workbook(d, imported) for d in diagnostics if d.severity == "error")
        raise UnusableError("\n".join([f"nothing was imported from {file}.", *errors]))
    old_warnings = {(found.at.file, found.message) for found in known}
    for found in diagnostics:
        if (found.at.file, found.message) not in old_warnings:
            click.echo(f"Warning: {_in_workbook(found, imported)}\n")
    return book


def _in_workbook(found: Diagnostic, imported: Imported) -> str:
    where = imported.cell_of(found) or found.at
    return f"{where}: {found.message} [{found.code}]\n  {found.suggestion}"


def _report_cases(book: RuleBook, imported: Imported) -> int:
    """A case that expects the old figure must not hold back the new one, so this only tells."""
    report = run_cases(book)
    for found in report.diagnostics[:_MOST_CASES_NAMED]:
        click.echo(f"Warning: {_in_workbook(found, imported)}\n")
    tell_of_failures(report)
    return len(report.failures)
