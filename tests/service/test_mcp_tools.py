import json

import pytest
from jsonschema import Draft202012Validator

from tests.service.examples import FLEX_MIXER, MIXER
from torquetrace.mcp.length import Kind, Line, fitted

LIMIT = 8000
EVERYTHING = MIXER | {
    "power": "100 hp",
    "machine": "centrifugal pump light liquids",
    "driver": "diesel",
    "cylinders": 6,
    "ambient": "113 °F",
    "hours_per_day": 16,
    "oil": True,
    "driver_shaft": '2-3/8"',
    "driven_shaft": 55,
    "shore": 60,
    "radial_misalignment": 0.1,
    "axial_misalignment": 0.2,
    "angular_misalignment": 0.1,
    "misalignment_factor": 1.2,
    "peak_torque": 1500,
    "reversing": True,
    "starting_torque_ratio": 2.5,
    "vibratory_torque": 100,
    "vibration_frequency": 25,
    "driver_inertia": 1.2,
    "driven_inertia": 0.8,
    "driver_peak_torque": 900,
    "driven_peak_torque": 700,
    "shock": "medium",
}


def test_only_selecting_writes(assistant):
    tools = assistant.tools()
    assert {name: tool.annotations.read_only_hint for name, tool in tools.items()} == {
        "find_machine": True,
        "select_coupling": False,
        "explain_factor": True,
        "why_not_size": True,
        "what_if": True,
        "how_far_it_holds": True,
        "find_decisions": True,
        "look_up": True,
        "describe_catalogues": True,
    }
    for tool in tools.values():
        Draft202012Validator.check_schema(tool.input_schema)
        Draft202012Validator.check_schema(tool.output_schema)


def test_the_duty_schema_names_units_and_offers_no_default_to_fill_in(assistant):
    duty = assistant.tools()["select_coupling"].input_schema["properties"]["duty"]
    assert "in °C" in duty["properties"]["ambient"]["description"]
    assert "piston_engine" in json.dumps(duty["properties"]["driver"])
    assert not any("default" in schema for schema in duty["properties"].values())


@pytest.mark.parametrize(
    ("tool", "arguments", "cause"),
    [
        (
            "select_coupling",
            {"duty": MIXER, "temperature": 80},
            "inside 'duty'. Did you mean 'ambient'",
        ),
        ("select_coupling", MIXER, "power: it is an input, so it belongs inside 'duty'"),
        ("select_coupling", {"duty": MIXER | {"temperature": 80}}, "Did you mean 'ambient'"),
        ("select_coupling", {"duty": MIXER | {"power": True}}, "power: a number is needed"),
        ("select_coupling", {"duty": MIXER | {"speed": "NaN"}}, "speed: 'NaN' is not a number"),
        ("select_coupling", {"duty": {"x" * 70 + str(n): 1 for n in range(200)}}, "Left out"),
        ("what_if", {"decision_id": "abcd", "changes": {}, "ambient": 65}, "inside 'changes'"),
        ("explain_factor", {"decision_id": "the last one"}, "decision_id: give a decision id"),
        ("why_not_size", {"decision_id": "0" * 32, "size": "70"}, "there is no decision"),
        ("describe_catalogues", {"catalogue": "flax"}, "Did you mean 'flex'"),
        ("find_machine", {}, "words: it is required"),
    ],
)
def test_bad_arguments_are_refused_with_their_cause(assistant, tool, arguments, cause):
    text = assistant.refusal(tool, **arguments)
    assert cause in text
    assert len(text) < LIMIT


def test_a_size_written_as_a_number_is_understood(assistant, decision):
    text, _ = assistant.ask("why_not_size", decision_id=decision["id"], size=150, catalogue="hrc")
    assert text.startswith("HRC 150 does not fit.")


def test_the_answer_shows_how_inputs_were_read_and_cites_its_tables(assistant):
    text, content = assistant.ask("select_coupling", duty=MIXER | {"ambient": "104 °F"})
    assert content["inputs"]["ambient"] == "40 °C (from '104 °F')"
    assert "ambient temperature 40 °C (from '104 °F')" in text
    assert "Working:" not in text
    assert (
        "operating factor 1.75 [Operating factor S]"
        in assistant.ask("select_coupling", **FLEX_MIXER)[0]
    )
    cited = "Operating factor 1.75 [Operating factor S, flex/factors.yaml:"
    assert any(citation.startswith(cited) for citation in content["results"][0]["citations"])


def test_a_factor_is_traced_to_the_input(assistant):
    decision_id = assistant.ask("select_coupling", **FLEX_MIXER)[1]["decision_id"]
    text, _ = assistant.ask("explain_factor", decision_id=decision_id, factor="service factor")
    assert text.startswith("FLEX: service factor is 2.5.")
    assert "Starts: 50 an hour [given]" in text


def test_a_catalogue_without_the_factor_is_said_to_have_none(assistant, decision):
    text, _ = assistant.ask(
        "explain_factor", decision_id=decision["id"], factor="temperature_factor"
    )
    assert "FLEX has no such figure" in text


def test_no_size_is_offered_where_the_catalogue_has_no_figure(assistant):
    too_often = FLEX_MIXER | {"duty": MIXER | {"starts_per_hour": 500}}
    text, content = assistant.ask("select_coupling", **too_often)
    assert text.startswith("Refer to the maker: FLEX.")
    assert content["results"][0]["size"] is None


def test_a_question_has_few_choices_each_with_its_sizes(assistant, api):
    duty = {"power": 75, "speed": 1500, "industry": "metal"}
    text, content = assistant.ask("select_coupling", duty=duty)
    (whole,) = api.get(f"/v1/decisions/{content['decision_id']}").json()["questions"]
    (question,) = content["questions"]
    assert question["choices"] == whole["choices"]
    assert 3 <= len(question["choices"]) <= 6
    # 477.5 Nm × 1.75 for a plate bending machine; HRC 180 carries 950 Nm.
    assert question["choices"][0]["sizes"]["hrc"] == "180"
    assert "HRC 180" in text


def test_the_heaviest_case_in_place_of_a_question(assistant):
    asked = {"duty": {"power": 75, "speed": 1500, "machine": "pump"}, "catalogues": ["hrc"]}
    text, content = assistant.ask("select_coupling", **asked, if_unsure="heaviest")
    # 477.5 Nm × 2.5 needs HRC 230, and × 1 HRC 150.
    assert content["results"][0]["size"] == "230"
    assert "as the heaviest case" in text and "gives size 150" in text


def test_finding_a_machine(assistant):
    text, _ = assistant.ask("find_machine", words="piston pump")
    assert "Piston pumps (load class S) [pumps/piston-pumps]" in text
    text, found = assistant.ask("find_machine", words="nixer")
    assert found["suggested"]
    assert "only if the user confirms" in text
    text, found = assistant.ask("find_machine", words="")
    assert found["total"] > len(found["machines"]) == 25
    assert "The first 25 are listed" in text


@pytest.mark.parametrize(
    "duty",
    [
        MIXER,
        EVERYTHING,
        EVERYTHING | {"power": 9000, "driver_shaft": 400, "radial_misalignment": 20},
        EVERYTHING | {"machine": "machines", "speed": "1,500", "power": "1,500"},
        EVERYTHING | {"explosive_atmosphere": True, "dbse": 140, "hub": "taper_bush"},
    ],
)
def test_a_five_catalogue_answer_is_short_and_holds_every_warning(assistant, api, duty):
    text, content = assistant.ask("select_coupling", duty=duty)
    assert len(text) < LIMIT
    assert len(json.dumps(content, ensure_ascii=False)) < 14_000
    about = {"decision_id": content["decision_id"]}
    decision = api.get(f"/v1/decisions/{content['decision_id']}").json()
    for result in decision["results"]:
        warnings = list(result["notes"])
        if result["status"] != "needs_input":
            warnings += [result["reason"], *result["not_checked"]]
            warnings += [assumption["text"] for assumption in result["assumptions"]]
        for warning in warnings:
            assert warning.rstrip(".") in text
            assert json.dumps(warning) in json.dumps(content)
    assert all(question["question"] in text for question in decision["questions"])
    assert len(assistant.ask("explain_factor", **about)[0]) < LIMIT
    assert len(assistant.ask("what_if", changes={"ambient": 65, "power": 3}, **about)[0]) < LIMIT


def test_notes_that_cannot_fit_are_counted_and_can_be_read(assistant, api):
    facts = ("nominal_torque", "service_factor")
    names = [item["id"] for item in api.get("/v1/catalogues").json()["catalogues"]]
    overrides = {f"{name}.{fact}": 2 + n for n, name in enumerate(names) for fact in facts}
    reason = "Measured on site. " * 55
    text, content = assistant.ask("select_coupling", duty=MIXER, overrides=overrides, reason=reason)
    assert len(text) < LIMIT
    notes = [note for group in content["notes"] for note in group["texts"]]
    missing = [note for note in notes if note not in text]
    assert f"Left out for length: {len(missing)} NOTES, which may be warnings" in text
    assert all(result["verdict"] in text for result in content["results"])
    about = {"decision_id": content["decision_id"]}
    in_full = "".join(assistant.ask("explain_factor", catalogue=n, **about)[0] for n in names)
    assert all(note in in_full for note in missing)


def test_working_is_given_up_before_any_warning():
    lines = [Line("w" * 1000, Kind.WORKING)] * 5 + [Line("n" * 1000, Kind.NOTE)] * 5
    text = fitted([*lines, Line("the id")], "Ask again.")
    assert (text.count("n" * 1000), text.count("w" * 1000)) == (5, 2)
    assert text.endswith("the id\n\nLeft out for length: 3 lines of working. Ask again.")


def test_a_fitted_size_is_judged(assistant):
    # 9550 × 45 / 1480 × 2.5 = 725.93 Nm, against the 600 Nm of size 150.
    duty = {"power": 45, "speed": 1480, "highest_speed": 2000, "load_class": "S"}
    text, content = assistant.ask("select_coupling", duty=duty, size="HRC 150")
    assert "The smallest size that passes is 180" in text
    assert content["results"][0]["status"] == "no_fit"
