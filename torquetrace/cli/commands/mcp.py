"""`torquetrace mcp`."""

import gc
import logging.config
from contextlib import suppress

import click

from torquetrace.base.locations import named_rules
from torquetrace.cli.options import database_option, named, rules_option


@click.command("mcp")
@rules_option
@database_option
def command() -> None:
    """Speak MCP on standard input and output, for a chat assistant that starts this command."""
    import anyio

    from torquetrace.base.server_log import CONFIGURATION
    from torquetrace.mcp.transports import serve_stdio
    from torquetrace.serving.service import Service
    from torquetrace.serving.settings import Settings

    logging.config.dictConfig(CONFIGURATION)
    # It runs for long, so garbage must not wait as it may in a short command.
    gc.set_threshold(20_000)
    with suppress(KeyboardInterrupt):
        anyio.run(serve_stdio, Service(Settings(named_rules(named("rules")), named("database"))))
