"""`torquetrace serve`."""

import re

import click

from kb.loader import load_book
from torquetrace.app.application import Caller
from torquetrace.base.errors import AlteredError, UnusableError
from torquetrace.base.locations import named_rules
from torquetrace.cli.options import (
    current_caller,
    current_rules,
    database_option,
    named,
    rules_option,
)
from torquetrace.serving.settings import Settings


def _host_names(_: click.Context, __: click.Parameter, names: tuple[str, ...]) -> tuple[str, ...]:
    for name in names:
        if not re.fullmatch(r"[\w.-]+|[0-9a-fA-F]*(:[0-9a-fA-F]*){2,}", name, re.ASCII):
            raise click.BadParameter(f"give '{name}' as a bare name, like couplings.example.com")
    return tuple(name.lower() for name in names)


@click.command("serve")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="0 takes any free port.",
)
@click.option(
    "--workers", type=click.IntRange(1, 64), default=1, show_default=True, help="Processes."
)
@click.option("--require-tokens", is_flag=True, help="Ask for a token on loopback too.")
@click.option(
    "--allow-host",
    "allowed_hosts",
    metavar="NAME",
    multiple=True,
    callback=_host_names,
    help="A name by which clients reach the server, as through a proxy. Requires tokens.",
)
@click.option(
    "--require-approval/--no-require-approval",
    default=None,
    help="A second person must approve each change of the rules. Requires tokens. It is kept in "
    "the log, and holds until it is turned off.",
)
@rules_option
@database_option
def command(
    host: str,
    port: int,
    workers: int,
    require_tokens: bool,
    allowed_hosts: tuple[str, ...],
    require_approval: bool | None,
) -> None:
    """Serve the web pages, the HTTP API and MCP.

    On loopback there is no login. On any other address every caller needs a token.
    """
    from torquetrace.log.tokens import Tokens
    from torquetrace.server.workers import listen, run

    rules, caller = named_rules(named("rules")), current_caller(create_log=True)
    settings = Settings(rules, named("database"), host, require_tokens, allowed_hosts)
    approval = _needs_approval(caller) if require_approval is None else require_approval
    if (settings.login_required or approval) and not Tokens(caller.log.database).any_valid():
        raise UnusableError(
            "this server would ask every caller for a token, and there is none. "
            "Make one with 'torquetrace token create NAME --role edit'."
        )
    if workers > 1:
        # Workers would each fail on a broken book, less clearly.
        load_book(current_rules())
    with listen(host, port) as listener:
        if require_approval is not None:
            from torquetrace.app.approving import set_approval

            set_approval(caller, current_rules(), require_approval)
        caller.log.database.close()
        run(settings, listener, workers, lambda url: click.echo(f"Serving at {url}"))


def _needs_approval(caller: Caller) -> bool:
    try:
        return caller.log.timeline().needs_approval
    except AlteredError:
        # The server starts all the same, and says so in its log and at /healthz.
        return False
