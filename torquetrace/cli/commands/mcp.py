"""`torquetrace mcp`."""

import gc
import logging.config
from contextlib import suppress

import click

from torquetrace.cli.options import current_rules, database_option, named, rules_option


@click.command("mcp")
@rules_option
@database_option
def command() -> None:
    """Speak MCP on standard input and output, for a chat assistant that starts this command."""
    import anyio

    from torquetrace.http.server_log import CONFIGURATION
    from torquetrace.http.service import Service
    from torquetrace.http.settings import Settings
    from torquetrace.mcp.transports import serve_stdio

    logging.config.dictConfig(CONFIGURATION)
    # It runs for long, so garbage must not wait as it may in a short command.
    gc.set_threshold(20_000)
    with suppress(KeyboardInterrupt):
        anyio.run(serve_stdio, Service(Settings(current_rules(), named("database"))))
