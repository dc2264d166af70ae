"""`torquetrace token create`."""

import click

from torquetrace.base.users import ROLES
from torquetrace.cli.options import current_log, database_option
from torquetrace.log.tokens import Tokens


@click.command("create")
@click.argument("name")
@click.option(
    "--role",
    type=click.Choice(ROLES),
    default=ROLES[0],
    show_default=True,
    help="select: decide, and read one's own decisions. audit: read everyone's too. "
    "edit: change the rules too.",
)
@database_option
def command(name: str, role: str) -> None:
    """Make a token and print it. NAME goes into the log with all that the token does."""
    click.echo(Tokens(current_log(create=True).database).create(name, role))
    click.echo("Keep this token now: only its hash is stored.", err=True)
