import os
import shutil
import sys

import pytest

from tests.servers import client_of, create_token, running_server, wait_until
from tests.service.assistant import assistant_of
from tests.service.examples import FACTOR_FILE, FLEX_MIXER, MIXER, PRINTED_CELL, RAISED_CELL
from torquetrace.app.live_rules import LiveRules
from torquetrace.authoring.publish import write_book, writing

NEW_INPUT = """format: 1
rules:
  - input: altitude
    label: Altitude
    unit: m
"""


@pytest.fixture
def live(rules_copy):
    for folder in ("pex", "fd-c", "stemflex"):
        shutil.rmtree(rules_copy / folder)
    return LiveRules(rules_copy)


def settle(live):
    """Two looks at the folder, a long time apart by the clock that they are given."""
    live.poll(0)
    live.poll(60)


def flex_size(live):
    return live.engine.decide(MIXER, ["flex"]).record()["results"][0]["size"]


def test_an_edit_is_taken_up_only_once_the_folder_is_quiet(live, edit):
    path, before = live.folder / FACTOR_FILE, (live.folder / FACTOR_FILE).stat()
    edit(path, PRINTED_CELL, RAISED_CELL)
    # As rsync or an archive would leave it: the same size and the same time.
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    live.poll(0)
    live.poll(1)
    assert flex_size(live) == "D 120"
    live.poll(2)
    assert flex_size(live) == "D 140"


def test_a_new_file_and_a_deletion_are_taken_up(live):
    (live.folder / "common" / "site.yaml").write_text(NEW_INPUT)
    shutil.rmtree(live.folder / "hrc")
    settle(live)
    assert "altitude" in live.engine.book.inputs
    assert list(live.engine.book.catalogues) == ["flex"]


def test_a_folder_that_vanishes_and_comes_back(live, tmp_path):
    live.folder.rename(tmp_path / "away")
    settle(live)
    assert ([error.code for error in live.errors], flex_size(live)) == (["no-rule-book"], "D 120")
    (tmp_path / "away").rename(live.folder)
    settle(live)
    assert live.errors == ()


def test_an_editors_litter_changes_nothing(live):
    engine = live.engine
    (live.folder / "flex" / ".#factors.yaml").write_text("half a {")
    settle(live)
    assert (live.engine, live.errors) == (engine, ())


def test_nothing_is_read_until_a_publication_is_over(live):
    book = live.engine.book
    changed = {FACTOR_FILE: book.files[FACTOR_FILE].replace(PRINTED_CELL, RAISED_CELL)}
    with writing(live.folder):
        write_book(live.folder, {**book.files, **changed}, book.version)
        settle(live)
        assert flex_size(live) == ("D 140" if sys.platform == "win32" else "D 120")
    live.refresh()
    assert flex_size(live) == "D 140"


def test_a_running_server_follows_its_folder(tmp_path, rules_copy, edit):
    secret, key = create_token(tmp_path / "log.sqlite", "desk", "select"), {"Idempotency-Key": "1"}
    with (
        running_server(tmp_path, "--require-tokens", rules=rules_copy) as server,
        client_of(server, secret) as api,
        client_of(server) as stranger,
    ):
        first = api.post("/v1/selections", json={"duty": MIXER}, headers=key).json()
        assert "altitude" not in api.get("/openapi.json").text

        edit(rules_copy / FACTOR_FILE, PRINTED_CELL, "M: much,")
        (refusal,) = wait_until(lambda: server.events("rules_refused"), "the refusal")
        health = api.get("/healthz").json()
        assert (health["status"], health["rules_version"]) == ("degraded", first["rules_version"])
        assert health["rule_errors"] == refusal["errors"]
        assert health["rule_errors"][0]["file"] == FACTOR_FILE
        assert "much" in health["rule_errors"][0]["message"]
        assert stranger.get("/healthz").json() == health | {"rule_errors": []}
        assert api.post("/v1/selections", json=FLEX_MIXER).json()["results"][0]["size"] == "D 120"

        (rules_copy / "common" / "site.yaml").write_text(NEW_INPUT)
        shutil.rmtree(rules_copy / "pex")
        edit(rules_copy / FACTOR_FILE, "M: much,", RAISED_CELL)
        wait_until(lambda: server.events("rules_loaded"), "the mended book")
        assert api.get("/healthz").json()["status"] == "ok"
        high = FLEX_MIXER | {"duty": MIXER | {"altitude": 3000}}
        (result,) = api.post("/v1/selections", json=high).json()["results"]
        assert result["size"] == "D 140"
        assert any("altitude" in text for text in result["not_checked"])

        duty = api.get("/openapi.json").json()["components"]["schemas"]["Duty"]
        assert duty["properties"]["altitude"]["description"] == "Altitude, in m."
        with assistant_of(server, secret) as assistant:
            arguments = assistant.tools()["select_coupling"].input_schema["properties"]
        assert "altitude" in arguments["duty"]["properties"]
        offered = arguments["catalogues"]["anyOf"][0]["items"]["enum"]
        assert "hrc" in offered and "pex" not in offered

        # What was decided stays, and is still questioned on its own rules.
        assert api.post("/v1/selections", json={"duty": MIXER}, headers=key).json() == first
        changes = {"changes": {"ambient": 25}}
        answer = api.post(f"/v1/decisions/{first['id']}/what-if", json=changes).json()
        assert answer["changes"][0]["after"]["size"] == "D 120"
