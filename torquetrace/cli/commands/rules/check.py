"""`torquetrace rules check`."""

from dataclasses import replace
from pathlib import Path

import click

from kb.diagnostics import Diagnostic
from kb.lint import check_book
from kb.prose import counted
from torquetrace.authoring.cases_format import read_cases
from torquetrace.base.errors import UnusableError
from torquetrace.cli.options import current_rules, format_option, rules_option
from torquetrace.cli.output import as_json, emit

REPORT_FORMAT = 1


@click.command("check")
@click.argument("folder", metavar="[DIR]", required=False, type=click.Path(path_type=Path))
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@format_option("text", "json")
@rules_option
def command(folder: Path | None, strict: bool, output_format: str) -> None:
    """Report every mistake and likely slip in a rule book. DIR is short for --rules DIR."""
    folder = folder or current_rules()
    if not folder.is_dir():
        raise UnusableError(f"there is no folder {folder}")
    book, found = check_book(folder)
    if book:
        # A mistake in a case fails `rules test`, but keeps nobody from selecting.
        found += [replace(mistake, severity="warning") for mistake in read_cases(book)[1]]
    errors = sum(one.severity == "error" for one in found)
    warnings = len(found) - errors
    passed = not (found if strict else errors)
    if output_format == "json":
        report = {
            "format": REPORT_FORMAT,
            "rules_version": book.version if book else None,
            "passed": passed,
            "errors": errors,
            "warnings": warnings,
            "diagnostics": [one.to_dict() for one in found],
        }
        emit(as_json(report))
    else:
        counts = f"{folder}: {_counted(errors, 'error')}, {_counted(warnings, 'warning')}"
        verdict = (
            f" in {_counted(len(book.catalogues), 'catalogue')}."
            if book
            else ". Nothing is selected from this book until the errors are mended."
        )
        emit("".join(f"{_inside(folder, one)}\n\n" for one in found) + f"{counts}{verdict}\n")
    if not passed:
        raise click.exceptions.Exit(1)


def _counted(count: int, noun: str) -> str:
    return counted(count, noun) if count else f"no {noun}s"


def _inside(folder: Path, found: Diagnostic) -> Diagnostic:
    """With a path that a terminal or editor can open."""
    if found.code == "no-rule-book":
        return found
    return replace(found, at=found.at._replace(file=str(folder / found.at.file)))
