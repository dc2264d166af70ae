"""`torquetrace rules test`."""

import click

from torquetrace.authoring.cases import run_cases
from torquetrace.authoring.cases_text import report_text
from torquetrace.cli.options import current_book, format_option, rules_option
from torquetrace.cli.output import as_json, emit


@click.command("test")
@click.option(
    "--catalogue",
    "catalogues",
    metavar="ID",
    multiple=True,
    help="Run only this catalogue's cases. May be repeated.",
)
@format_option("text", "json")
@rules_option
def command(catalogues: tuple[str, ...], output_format: str) -> None:
    """Run the cases kept beside each catalogue, and list what none of them reaches."""
    report = run_cases(current_book(), catalogues)
    emit(as_json(report.to_dict()) if output_format == "json" else report_text(report))
    if not report.passed:
        raise click.exceptions.Exit(1)
