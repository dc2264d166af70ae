import sys

import pytest
from mcp import Client, StdioServerParameters

from tests.servers import create_token
from tests.service.assistant import assistant_of, connected
from tests.service.examples import FLEX_MIXER
from torquetrace.log.store import DecisionLog


def converse(assistant):
    """By the HRC catalogue: class G gives 1, 65 °C gives 1.8; 130, 150 and 180 are rated 315, 600
    and 950 Nm."""
    duty = {"power": "75 kW", "speed": 1500, "machine": "pump"}
    text, asked = assistant.ask("select_coupling", duty=duty)
    assert {result["status"] for result in asked["results"]} == {"needs_input"}
    (question,) = asked["questions"]
    choice = next(c for c in question["choices"] if "light liquids" in c["label"])
    assert question["question"] in text
    assert f"{choice['label']} [{choice['value']}]" in text

    text, sized = assistant.ask("select_coupling", duty=duty | {question["input"]: choice["value"]})
    hrc = next(result for result in sized["results"] if result["catalogue"] == "hrc")
    assert (hrc["size"], hrc["required_torque"], hrc["rated_torque"]) == ("150", 477.5, 600)
    assert "HRC 150: rated 600 Nm, 477.5 Nm required (80 % used)" in text
    assert "ambient temperature: 20 °C" in text
    assert sized["decision_id"] in text
    about = {"decision_id": sized["decision_id"], "catalogue": "hrc"}

    sizes = assistant.ask("describe_catalogues", catalogue="hrc")[1]["catalogues"][0]["sizes"]
    text, refused = assistant.ask("why_not_size", size=sizes[sizes.index("150") - 1], **about)
    assert refused["answers"][0]["verdict"] == "fail"
    assert text.startswith("HRC 130 does not fit.")
    assert "477.5 Nm > 315 Nm" in text

    text, hotter = assistant.ask("what_if", changes={"ambient": "65 °C"}, **about)
    assert (hotter["changes"][0]["size_after"], hotter["changes"][0]["undersized"]) == ("180", True)
    assert "HRC: 180 (was 150). 150 would NOT do." in text
    assert "HRC 180: rated 950 Nm, 859.5 Nm required" in text
    return sized["decision_id"]


def test_over_standard_input_and_output(tmp_path, served_rules):
    database = str(tmp_path / "log.sqlite")
    arguments = ["-m", "torquetrace", "mcp", "--database", database, "--rules", str(served_rules)]
    with connected(Client(StdioServerParameters(command=sys.executable, args=arguments))) as chat:
        decision_id = converse(chat)
    with DecisionLog(database) as log:
        assert log.decision(decision_id)["duty"]["power"] == 75


@pytest.mark.parametrize("mode", ["auto", "legacy"])
def test_over_http(open_server, api, mode):
    with assistant_of(open_server, mode=mode) as assistant:
        decision_id = converse(assistant)
    assert api.get(f"/v1/decisions/{decision_id}").json()["duty"]["power"] == 75
    assert any(event["decision"] == decision_id for event in open_server.events("request"))


@pytest.mark.parametrize("mode", ["auto", "legacy"])
def test_each_token_is_named_in_the_log_and_held_to_its_role(guarded_server, mode):
    secret = create_token(guarded_server.database, f"chat-{mode}", "select")
    with assistant_of(guarded_server, secret, mode) as assistant:
        decision_id = assistant.ask("select_coupling", **FLEX_MIXER)[1]["decision_id"]
        assert "D 120" in assistant.ask("explain_factor", decision_id=decision_id)[0]
    with DecisionLog(guarded_server.database) as log:
        assert log.decision(decision_id)["user"] == f"chat-{mode}"
    questions = {
        "explain_factor": {"decision_id": decision_id},
        "why_not_size": {"decision_id": decision_id, "size": "D 110"},
        "what_if": {"decision_id": decision_id, "changes": {"ambient": 25}},
    }
    for role, secret in guarded_server.secrets.items():
        with assistant_of(guarded_server, secret, mode) as other:
            for tool, arguments in questions.items():
                if role == "select":
                    assert "there is no decision" in other.refusal(tool, **arguments)
                else:
                    assert "D 120" in other.ask(tool, **arguments)[0]


def test_the_command_ends_with_its_input_and_prints_nothing_else(run, served_rules):
    ended = run("mcp", "--rules", served_rules, input="")
    assert (ended.returncode, ended.stdout, ended.stderr) == (0, "", "")
