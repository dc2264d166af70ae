"""One size judged alone. HRC 130 carries 315 Nm, 150 600 Nm, 180 950 Nm and 230 2000 Nm."""

import json

import pytest
from hypothesis import given, settings

from tests.duties import as_options, catalogues, duties
from torquetrace import InputError, Selector

# 9550 × 45 / 1480 × 2.5 = 725.93 Nm.
PUMP = {"power": 45, "speed": 1480, "machine": "piston pump"}


def judged(engine, size, duty=PUMP, catalogue="hrc"):
    return engine.decide(duty, [catalogue], size=size).record()["results"][0]


def test_a_size_that_fails_names_the_smallest_that_passes(engine):
    result = judged(engine, "150")
    assert (result["status"], result["size"], result["nearest_size"]) == ("no_fit", None, "180")
    assert (result["judged"]["smallest_size"], result["judged"]["too_small"]) == ("180", True)
    margins = {c["name"]: (c["verdict"], c["margin"]) for c in result["judged"]["checks"]}
    assert margins["torque"] == ("fail", pytest.approx(600 - 725.93, abs=0.01))
    assert margins["speed"] == ("pass", 3600 - 1480)


def test_a_larger_size_than_needed_is_selected(engine):
    result = judged(engine, 230)
    assert (result["size"], result["rated_torque"]) == ("230", 2000)
    assert result["judged"]["smallest_size"] == "180"


def test_a_size_that_is_too_large_to_turn_so_fast_is_not_called_too_small(engine):
    result = judged(engine, "280", PUMP | {"speed": 2950})
    assert (result["status"], result["judged"]["too_small"]) == ("no_fit", False)
    assert result["judged"]["smallest_size"] == "150"


def test_a_duty_with_a_question_is_not_judged(engine):
    assert judged(engine, "150", PUMP | {"machine": "compressor"})["status"] == "needs_input"


@pytest.mark.parametrize(
    ("typed", "found"),
    [("HRC 180", ("hrc", "180")), ("hrc180", ("hrc", "180")), ("d120", ("flex", "D 120"))],
)
def test_a_size_may_name_its_catalogue(typed, found):
    (result,) = Selector().select(PUMP, size=typed).to_dict()["results"]
    assert (result["catalogue"], result["size"]) == found


@pytest.mark.parametrize(
    ("typed", "cause"),
    [("180", "needs its catalogue"), ("HRC 155", "HRC has 70, 90, 110"), ([1], "as text")],
)
def test_a_size_that_is_not_clear_is_refused(engine, typed, cause):
    with pytest.raises(InputError, match=cause):
        engine.decide(PUMP, size=typed)


@settings(max_examples=100)
@given(catalogues, duties())
def test_the_selected_size_passes_when_judged_and_the_one_below_does_not(engine, catalogue, duty):
    (free,) = engine.decide(duty, [catalogue]).selections
    if free.size:
        assert judged(engine, free.size, duty, catalogue)["size"] == free.size
    if free.size and free.index:
        below = judged(engine, free.catalogue.sizes[free.index - 1], duty, catalogue)
        assert (below["size"], below["judged"]["smallest_size"]) == (None, free.size)


def test_a_judgement_is_recorded_replayed_and_explained(invoke):
    asked = "select", *as_options(PUMP), "--size", "HRC 150"
    assert "The smallest size that passes is 180" in " ".join(invoke(*asked).stdout.split())
    decision = json.loads(invoke(*asked, "--format", "json").stdout)["id"]
    assert "2 of 2 decisions match" in invoke("log", "replay").stdout
    for name in ("text", "html", "svg"):
        assert "150" in invoke("explain", decision, "--format", name).stdout
    # 9550 × 37 / 1480 × 2.5 = 596.9 Nm.
    changed = json.loads(invoke("what-if", decision, "--power", 37, "--format", "json").stdout)
    assert changed["changes"][0]["after"]["size"] == "150"
