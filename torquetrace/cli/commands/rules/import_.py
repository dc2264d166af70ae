"""`torquetrace rules import`."""

from pathlib import Path

import click

from explain.blocks import as_text
from kb.book import RuleBook
from kb.diagnostics import Diagnostic
from kb.lint import check_book
from torquetrace.authoring.cases import run_cases
from torquetrace.authoring.diff import compare_books, diff_blocks
from torquetrace.authoring.publish import publish, why_read_only
from torquetrace.authoring.workbook import Imported, WorkbookError, read_file, read_workbook
from torquetrace.cli.commands.rules.diff import log_if_any
from torquetrace.cli.options import current_rules, database_option, rules_option
from torquetrace.errors import UnusableError

_MOST_CASES_NAMED = 5


@click.command("import")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--dry-run", is_flag=True, help="Check and show the changes, but write nothing.")
@rules_option
@database_option
def command(file: Path, dry_run: bool) -> None:
    """Take the changes in an exported workbook into the rule files, all or nothing.

    The result is checked first, and the changes are shown with the answers that they change.
    """
    folder = current_rules()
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
    click.echo(as_text(diff_blocks(compare_books(old, new, log_if_any()))))
    _report_cases(new, imported)
    if dry_run:
        click.echo("This was a dry run. Nothing was written.")
    else:
        click.echo(f"Wrote {', '.join(publish(folder, imported.files, old.version))} in {folder}.")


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


def _report_cases(book: RuleBook, imported: Imported) -> None:
    """A case that expects the old figure must not hold back the new one, so this only tells."""
    report = run_cases(book)
    for found in report.diagnostics[:_MOST_CASES_NAMED]:
        click.echo(f"Warning: {_in_workbook(found, imported)}\n")
    if failures := [result.case for result in report.failures]:
        click.echo(
            f"Cases that fail with these rules: {len(failures)}. See 'torquetrace rules test'."
        )
        for case in failures[:_MOST_CASES_NAMED]:
            click.echo(f"  {case.catalogue.name}: {case.name}")
        click.echo()
