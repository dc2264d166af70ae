"""`torquetrace rules export`."""

from pathlib import Path

import click

from kb.book import RuleBook
from torquetrace.authoring.workbook import WorkbookError, read_file, read_workbook, write_workbook
from torquetrace.base.errors import UnusableError
from torquetrace.cli.options import current_book, rules_option
from torquetrace.cli.output import emit


@click.command("export")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@rules_option
def command(file: Path) -> None:
    """Write the rule book's tables to an Excel workbook, to edit and import again."""
    if file.suffix.lower() != ".xlsx":
        raise UnusableError(f"cannot write {file}: the workbook's name must end in .xlsx")
    book = current_book()
    if file.is_file() and _holds_edits(file, book):
        raise UnusableError(
            f"{file} holds changes that are not in the rules; "
            "import it, delete it, or export under another name"
        )
    emit(write_workbook(book), file)
    click.echo(f"Wrote the rules {book.version[:12]} to {file}.")


def _holds_edits(file: Path, book: RuleBook) -> bool:
    try:
        return bool(read_workbook(read_file(file), book).edits)
    except WorkbookError as error:
        return error.holds_edits
