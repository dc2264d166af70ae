"""Several workers, several instances, a database that goes away, and shutting down."""

import json
import os
import socket
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection

import psycopg
import pytest

from tests.servers import PATIENCE_SECONDS, client_of, running_server, wait_until
from tests.service.crowd import assert_the_chain_holds_exactly, crowd_at
from tests.service.examples import FACTOR_FILE, FLEX_MIXER, PRINTED_CELL, RAISED_CELL

pytestmark = pytest.mark.long


def test_two_workers_keep_one_chain_and_both_follow_the_rules(tmp_path, rules_copy, edit):
    with running_server(tmp_path, rules=rules_copy, workers=2) as server:
        edit(rules_copy / FACTOR_FILE, PRINTED_CELL, RAISED_CELL)
        wait_until(lambda: len(server.events("rules_loaded")) == 2, "both workers to reload")
        replies = []

        def both_have_served():
            # The system hands each connection to a worker of its own choice.
            with crowd_at([server], 16, lambda _: FLEX_MIXER) as crowd:
                crowd.wait_for(200)
            replies.extend(crowd.replies)
            return len({event["process"] for event in server.events("request")}) == 2

        wait_until(both_have_served, "both workers to serve")
        assert server.stop() == 0
    assert len(server.events("stopped")) == 2
    assert {reply.required_torques["flex"] for reply in replies} == {477.5 * (2.25 + 0.75)}
    assert_the_chain_holds_exactly(server.database, [reply.id for reply in replies])


def test_the_printed_address_of_several_workers_answers_at_once(served_rules):
    command = [sys.executable, "-m", "torquetrace", "serve", "--port=0", "--workers=2"]
    with subprocess.Popen([*command, f"--rules={served_rules}"], stdout=subprocess.PIPE) as server:
        try:
            address = server.stdout.readline().decode().strip().rpartition("/")[2]
            with closing(HTTPConnection(address, timeout=PATIENCE_SECONDS)) as connection:
                connection.request("GET", "/healthz")
                assert connection.getresponse().status == 200
        finally:
            server.terminate()


def test_a_second_server_cannot_share_the_workers_port(tmp_path, served_rules, run):
    with running_server(tmp_path / "first", rules=served_rules, workers=2) as server:
        done = run("serve", "--workers", 2, "--port", server.url.rpartition(":")[2])
    assert (done.returncode, "cannot listen" in done.stderr) == (2, True)


def test_two_instances_on_one_postgresql(tmp_path, served_rules, postgres_url):
    shared = {"rules": served_rules, "database": postgres_url}
    with (
        running_server(tmp_path / "first", **shared) as first,
        running_server(tmp_path / "second", **shared) as second,
        client_of(first) as here,
        client_of(second) as there,
    ):
        with crowd_at([first, second], 16, lambda _: FLEX_MIXER) as crowd:
            crowd.wait_for(300)
        retried = {"json": FLEX_MIXER, "headers": {"Idempotency-Key": "order-17"}}
        made = here.post("/v1/selections", **retried).json()
        assert there.post("/v1/selections", **retried).json() == made
        assert there.get(f"/v1/decisions/{made['id']}").json() == made

        name = postgres_url.rpartition("/")[2]
        with psycopg.connect(os.environ["TORQUETRACE_TEST_POSTGRES"], autocommit=True) as admin:
            admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
            ending = (
                "SELECT pg_terminate_backend(pid, 9000) FROM pg_stat_activity WHERE datname = %s"
            )
            admin.execute(ending, [name])
            refused, health = here.post("/v1/selections", json=FLEX_MIXER), here.get("/healthz")
            admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
        assert (refused.status_code, refused.headers["retry-after"]) == (503, "5")
        assert (health.status_code, health.json()["status"]) == (503, "unavailable")
        assert name not in refused.text + health.text
        assert name in first.events("log_unavailable")[0]["cause"]
        afterwards = here.post("/v1/selections", json=FLEX_MIXER).json()
    ids = [made["id"], afterwards["id"], *(reply.id for reply in crowd.replies)]
    assert_the_chain_holds_exactly(postgres_url, ids)


def test_a_request_under_way_is_finished_before_shutting_down(tmp_path, served_rules):
    body = json.dumps(FLEX_MIXER).encode()
    with running_server(tmp_path, rules=served_rules) as server:
        address = server.url.removeprefix("http://")
        with closing(HTTPConnection(address, timeout=PATIENCE_SECONDS)) as connection:
            connection.putrequest("POST", "/v1/selections")
            connection.putheader("Content-Length", len(body))
            connection.putheader("Expect", "100-continue")
            connection.endheaders()
            assert connection.sock.recv(12, socket.MSG_PEEK) == b"HTTP/1.1 100"
            server.process.terminate()

            def no_longer_listening():
                with socket.socket() as probe:
                    return probe.connect_ex((connection.host, connection.port)) != 0

            wait_until(no_longer_listening, "the port to close")
            connection.send(body)
            made = json.load(connection.getresponse())
        assert server.process.wait(PATIENCE_SECONDS) == 0
    assert server.events()[-1]["event"] == "stopped"
    assert_the_chain_holds_exactly(server.database, [made["id"]])
