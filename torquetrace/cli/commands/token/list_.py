"""`torquetrace token list`."""

import click

from explain.blocks import Heading, Table
from kb.prose import counted
from torquetrace.base.errors import NotFoundError
from torquetrace.cli.options import current_log, database_option, format_option
from torquetrace.cli.output import emit, formatted
from torquetrace.log.tokens import Tokens


@click.command("list")
@format_option("text", "json", "markdown")
@database_option
def command(output_format: str) -> None:
    """List the tokens, without their secrets."""
    try:
        tokens = Tokens(current_log().database).listing()
    except NotFoundError as error:
        click.echo(f"Note: {error} yet.", err=True)
        tokens = []
    rows = [(t["name"], t["role"], t["created_at"], t["revoked_at"] or "") for t in tokens]
    heading = Heading(counted(len(rows), "token"))
    table = Table(("Name", "Role", "Created", "Revoked"), rows)
    emit(formatted(output_format, {"tokens": tokens}, [heading, table]))
