"""`torquetrace token`, and the ways in which `serve` and `mcp` refuse to start."""

import json
import socket

import pytest
from click.testing import CliRunner

from tests.service.examples import FACTOR_FILE, PRINTED_CELL
from torquetrace.base.users import User
from torquetrace.cli import cli
from torquetrace.log.store import DecisionLog
from torquetrace.log.tokens import Tokens


def invoke(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


def test_a_token_is_created_listed_revoked_and_issued_again(database_url):
    def token(*arguments):
        return invoke("token", *arguments, "--database", database_url)

    secret = token("create", "sales-desk", "--role", "audit").stdout.strip()
    with DecisionLog(database_url) as log:
        tokens = Tokens(log.database)
        assert tokens.user(secret) == User("sales-desk", "audit")
        assert "already has a token" in token("create", "sales-desk").stderr
        assert token("revoke", "sales-desk").exit_code == 0
        (listed,) = json.loads(token("list", "--format", "json").stdout)["tokens"]
        assert (listed["name"], listed["role"]) == ("sales-desk", "audit")
        assert listed["revoked_at"]
        renewed = token("create", "sales-desk").stdout.strip()
        assert tokens.user(secret) is None
        assert tokens.user(renewed) == User("sales-desk", "select")


def test_only_a_tokens_hash_is_stored(tmp_path):
    secret = invoke("token", "create", "sales-desk").stdout.strip()
    stored = b"".join(path.read_bytes() for path in tmp_path.glob("log.sqlite*"))
    assert b"sales-desk" in stored
    assert secret[3:].encode() not in stored
    assert secret[3:] not in invoke("token", "list").output


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("create", " "), "empty"),
        (("create", "bell\a"), "not text"),
        (("create", "x" * 101), "100"),
        (("create", "desk", "--role", "admin"), "'audit'"),
        (("revoke", "nobody"), "no token called 'nobody'"),
    ],
)
def test_a_bad_token_command_names_the_cause(arguments, cause):
    invoke("token", "create", "sales-desk")
    refused = invoke("token", *arguments)
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert cause in refused.stderr


@pytest.mark.parametrize(
    "options", [("--host", "0.0.0.0"), ("--require-tokens",), ("--allow-host", "couplings.test")]
)
def test_it_will_not_start_for_others_without_a_valid_token(options):
    invoke("token", "create", "leaver")
    invoke("token", "revoke", "leaver")
    refused = invoke("serve", "--port", 0, *options)
    assert refused.exit_code == 2
    assert "torquetrace token create" in refused.stderr


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refused = invoke("serve", "--port", port)
    assert refused.exit_code == 2
    assert f"cannot listen on 127.0.0.1 port {port}" in refused.stderr


@pytest.mark.sampled
@pytest.mark.parametrize("command", ["serve --port 0", "serve --port 0 --workers 2", "mcp"])
def test_it_will_not_start_on_a_broken_book(run, rules_copy, edit, command):
    edit(rules_copy / FACTOR_FILE, PRINTED_CELL, "M: much,")
    refused = run(*command.split(), "--rules", rules_copy, input="")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert FACTOR_FILE in refused.stderr
    assert "Traceback" not in refused.stderr
