"""Why, why not and what if."""

import pytest

from engine.errors import InputError
from explain.what_if import what_if
from explain.why import why
from explain.why_not import why_not
from tests.duties import FLEX_EXAMPLE, HRC_EXAMPLE


@pytest.fixture(scope="module")
def flex(engine):
    return engine.decide(FLEX_EXAMPLE, ["flex"]).record()


@pytest.fixture(scope="module")
def five(engine):
    return engine.decide(HRC_EXAMPLE).record()


def test_why_this_size_names_the_check_that_decided(flex):
    (answer,) = why(flex)["answers"]
    assert (answer["size"], answer["decided_by"]) == ("D 120", "Torque")
    margins = {check["name"]: check["margin"] for check in answer["checks"]}
    assert (margins["torque"], margins["speed"]) == (1330 - 1193.75, 2050 - 1500)


def test_the_margin_of_a_range_is_to_its_nearer_limit(engine):
    record = engine.decide(HRC_EXAMPLE | {"ambient": -15}, ["hrc"]).record()
    check = next(c for c in why(record)["answers"][0]["checks"] if c["unit"] == "°C")
    assert (check["shown"], check["margin"]) == ("-20 °C ≤ -15 °C ≤ 80 °C", 5)


@pytest.mark.parametrize("name", ["operating_factor", "Operating factor", "S"])
def test_why_a_factor_goes_down_to_the_cell(book, flex, name):
    steps = why(flex, name)["answers"][0]["steps"]
    assert (steps[0]["name"], steps[0]["value"]) == ("operating_factor", 1.75)
    cell = next(s for s in steps if (s["kind"], s["name"]) == ("cell", "operating_factor"))
    assert cell["source"] == "Operating factor S"
    assert "M: 1.75" in book.files[cell["file"]].splitlines()[cell["line"] - 1]
    inputs = {s["name"]: s["basis"] for s in steps if s["kind"] == "input"}
    assert inputs == {"driver": "assumed", "machine": "given"}


def test_an_unknown_fact_suggests_the_nearest(flex):
    with pytest.raises(InputError, match="Did you mean 'service_factor'"):
        why(flex, "service_facter")


def test_why_not_lists_every_failed_check_with_its_margin(engine):
    record = engine.decide(HRC_EXAMPLE | {"driver_shaft": 75}, ["hrc"]).record()
    (answer,) = why_not(record, "150")["answers"]
    margins = {check["label"]: check["margin"] for check in answer["failed"]}
    assert margins == {"Torque": 600 - 752.0625, "Driver shaft bore": -5}


@pytest.mark.parametrize(
    ("size", "verdict", "words"),
    [
        ("D110", "fail", "319 Nm short"),
        ("flex d 120", "pass", "the size that was chosen"),
        ("140", "pass", "D 120 is smaller and is enough"),
        ("D 200", "fail", "1300 rpm"),
    ],
)
def test_why_not_answers_for_any_size(flex, size, verdict, words):
    (answer,) = why_not(flex, size)["answers"]
    assert answer["verdict"] == verdict
    assert words in answer["summary"]


def test_a_size_that_two_catalogues_have_gets_two_answers(five):
    assert [answer["catalogue"] for answer in why_not(five, "110")["answers"]] == ["hrc", "pex"]
    assert len(why_not(five, "110", "PEX")["answers"]) == 1


def test_an_unknown_size_lists_those_that_exist(flex):
    with pytest.raises(InputError, match="FLEX has D 40, D 50"):
        why_not(flex, "D 130")


def test_what_if_shows_only_the_steps_that_differ(engine):
    record = engine.decide(HRC_EXAMPLE | {"power": 50}, ["hrc"]).record()
    (change,) = what_if(engine, record, {"ambient": "65 °C"})["changes"]
    # 318.3 Nm × 1.75 × 1.8 = 1002.75 Nm
    assert (change["before"]["size"], change["after"]["size"]) == ("180", "230")
    assert (change["direction"], change["undersized"]) == ("larger", True)
    steps = {step["name"]: (step["before"], step["after"]) for step in change["steps"]}
    assert steps["temperature_factor"] == ("1.5", "1.8")
    assert steps["required_torque"] == ("835.625 Nm", "1002.75 Nm")
    assert not steps.keys() & {"power", "load_class", "operating_factor", "nominal_torque"}


def test_what_if_can_take_an_input_away_and_keeps_overrides(engine):
    record = engine.decide(HRC_EXAMPLE, None, {"hrc.operating_factor": 2}).record()
    (change,) = what_if(engine, record, {"ambient": ""}, "hrc")["changes"]
    assert (change["before"]["service_factor"], change["after"]["service_factor"]) == (3, 2)


def test_what_if_keeps_the_reading_of_a_number_from_a_file(engine):
    duty = HRC_EXAMPLE | {"power": "1,500"}
    record = engine.decide(duty, ["hrc"], decimal_mark=",").record()
    assert what_if(engine, record, {"ambient": 20})["decision"]["duty"]["power"] == 1.5
