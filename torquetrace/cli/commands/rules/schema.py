"""`torquetrace rules schema`."""

from pathlib import Path

import click

from torquetrace.authoring.json_schema import schema_text
from torquetrace.cli.options import output_option, rules_option
from torquetrace.cli.output import emit


@click.command("schema")
@output_option
@rules_option
def command(output: Path | None) -> None:
    """Write the JSON Schema that editors check rule files with.

    The rule files look for it as schema.json at the top of their book.
    """
    emit(schema_text(), output)
