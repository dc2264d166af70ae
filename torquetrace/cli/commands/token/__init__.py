"""`torquetrace token`: one module for each of its commands."""

import click

from torquetrace.cli.lazy_group import LazyGroup
from torquetrace.cli.options import database_option


@click.group("token", cls=LazyGroup, package=__name__)
@database_option
def command() -> None:
    """Create, list and revoke the server's access tokens."""
