"""`torquetrace select`."""

from typing import IO

import click

from engine.decision import Engine
from explain.answer import decision_blocks
from explain.records import without_derivations
from torquetrace.cli.duty_options import DutyCommand, read_duty_file, read_settings
from torquetrace.cli.options import (
    current_book,
    current_log,
    database_option,
    format_option,
    if_unsure_option,
    rules_option,
    size_option,
)
from torquetrace.cli.output import emit, formatted
from torquetrace.errors import LogUnavailableError, UnusableError
from torquetrace.users import local_user


@click.command("select", cls=DutyCommand)
@click.option("--catalogue", "catalogues", multiple=True, metavar="ID", help="Default: all.")
@click.option(
    "--duty",
    "duty_file",
    type=click.File("rb"),
    metavar="FILE",
    help="Inputs by name, as JSON or YAML. Options take precedence.",
)
@click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="CATALOGUE.FACT=VALUE",
    help="Override a derived fact.",
)
@click.option("--reason", default="", help="Why the override is right.")
@click.option("--reference", default="", help="An order or tag number, kept with the decision.")
@if_unsure_option
@size_option
@click.option("--no-record", is_flag=True, help="Do not write the decision to the log.")
@click.option("--details", is_flag=True, help="Explain each catalogue in full after the table.")
@format_option("text", "json", "markdown")
@rules_option
@database_option
def command(
    duty: dict[str, object],
    catalogues: tuple[str, ...],
    duty_file: IO[bytes] | None,
    settings: tuple[str, ...],
    reason: str,
    reference: str,
    if_unsure: str,
    size: str | None,
    no_record: bool,
    details: bool,
    output_format: str,
) -> None:
    """Select a coupling, explain the choice, and record it.

    A bare number is in the unit shown; a value may carry its own, like "100 hp".
    """
    duty = (read_duty_file(duty_file) if duty_file else {}) | duty
    book = current_book()
    asked = duty, catalogues, read_settings(settings), reason
    record = Engine(book).decide(*asked, if_unsure=if_unsure, size=size).record()
    if not no_record:
        try:
            record = current_log(create=True).record(record, book, local_user(), reference)
        except LogUnavailableError as error:
            raise UnusableError(f"{error}. To select without a record, add --no-record.") from None
    data = record if details else without_derivations(record)
    emit(formatted(output_format, data, decision_blocks(record, in_full=details)))
    if not any(result["size"] for result in record["results"]):
        raise click.exceptions.Exit(1)
