"""`torquetrace token revoke`."""

import click

from torquetrace.cli.options import current_log, database_option
from torquetrace.log.tokens import Tokens


@click.command("revoke")
@click.argument("name")
@database_option
def command(name: str) -> None:
    """Revoke NAME's token. Running servers refuse it from the next request on."""
    Tokens(current_log().database).revoke(name)
    click.echo(f"The token of {name} is revoked.")
