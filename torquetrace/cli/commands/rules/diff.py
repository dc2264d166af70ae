"""`torquetrace rules diff`."""

from pathlib import Path

import click

from kb.book import RuleBook
from kb.loader import read_book
from torquetrace.authoring.diff import compare_books, diff_blocks
from torquetrace.base.errors import UnusableError
from torquetrace.cli.options import (
    database_option,
    format_option,
    log_if_any,
    output_option,
)
from torquetrace.cli.output import emit, formatted

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command("diff")
@click.argument("old", type=_FOLDER)
@click.argument("new", type=_FOLDER)
@format_option("text", "json", "markdown")
@output_option
@database_option
def command(old: Path, new: Path, output_format: str, output: Path | None) -> None:
    """Say what changed between two rule folders, and which answers that changes.

    Lists example duties and the logged decisions that would change, smaller couplings first.
    """
    report = compare_books(_book(old), _book(new), log_if_any())
    emit(formatted(output_format, report, diff_blocks(report)), output)


def _book(folder: Path) -> RuleBook:
    book, diagnostics = read_book(folder)
    if book is None:
        found = "\n\n".join(map(str, diagnostics))
        raise UnusableError(f"the rule book in {folder} has errors.\n\n{found}")
    return book
