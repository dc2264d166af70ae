"""format-1.sqlite was written by version 0.1.0. Every later one must open it: never remake it."""

import shutil
from pathlib import Path

import pytest

from tests.duties import HRC_EXAMPLE, as_options
from torquetrace.authoring.drafts.store import Drafts
from torquetrace.log.search import each_decision
from torquetrace.log.store import DecisionLog
from torquetrace.log.tokens import Tokens

HEAD = "7:60cb2dfffc7cea3d9fffa33ef05b5466cf1e9693d5ecf0a781e372a5784f1411"


@pytest.fixture
def earlier(tmp_path):
    path = shutil.copy(Path(__file__).with_name("format-1.sqlite"), tmp_path / "log.sqlite")
    with DecisionLog(str(path), create=False) as log:
        yield log


def test_it_holds_what_was_recorded(earlier):
    answers = {
        decision["reference"]: (result["size"] or result["status"], result["service_factor"])
        for decision in each_decision(earlier)
        for result in decision["results"][:1]
    }
    assert answers == {
        "five catalogues": ("D 120", 1.75 + 0.75),
        "override": ("230", 2 * 1.5),
        "question": ("needs_input", None),
        "refer": ("refer", None),
        "no fit": ("no_fit", 1.75 * 1.5),
        "after the change": ("230", 2.25 * 1.5),
    }
    (publication,) = earlier.publications()
    assert publication["user"] == "product-desk"
    assert [token["name"] for token in Tokens(earlier.database).listing()] == ["sales-desk"]
    draft = Drafts(earlier.database, "product-desk").load()
    assert (draft.base_version, draft.version) == (
        publication["rules_version"],
        publication["previous_version"],
    )


def test_it_replays_takes_new_decisions_and_verifies(earlier, invoke):
    assert "6 of 6 decisions match on their stored rules" in invoke("log", "replay").stdout
    assert invoke("select", *as_options(HRC_EXAMPLE)).exit_code == 0
    assert "The chain of 8 entries is intact" in invoke("log", "verify", "--head", HEAD).stdout


def test_every_decision_can_be_explained(earlier, invoke):
    for decision in each_decision(earlier):
        asked = ["explain", decision["id"], "--catalogue", decision["results"][0]["catalogue"]]
        for name in ("text", "html", "svg", "graphml"):
            assert decision["id"][:12] in invoke(*asked, "--format", name).stdout
        assert "Torque" in invoke(*asked, "--why-not", "110").stdout
        assert "how far it holds" in invoke(*asked, "--holds").stdout
