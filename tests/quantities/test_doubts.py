"""Figures that can be read in two ways, and figures that contradict each other."""

import pytest

from engine.quantities import Unclear, read_value


@pytest.mark.parametrize(
    ("name", "typed", "mark", "expected"),
    [
        ("speed", "1,500", None, 1500),
        ("speed", "1.500", None, 1500),
        ("driver_shaft", "47.625", None, 47.625),
        ("hours_per_day", "1,500", None, 1.5),
        ("power", "1,500", None, Unclear((1.5, 1500))),
        ("power", "1.500 kW", None, Unclear((1.5, 1500))),
        ("power", "12,500", None, Unclear((12.5, 12500))),
        ("torque", "1,500", None, Unclear((1.5, 1500))),
        ("power", "1,500", ",", 1.5),
        ("power", "1,500", ".", 1500),
        ("power", "1.500", ",", 1500),
        ("power", "1.500", ".", 1.5),
        ("speed", "1.480", ",", 1480),
        ("speed", "1,480", ",", Unclear((1.48, 1480))),
    ],
)
def test_thousands_or_decimals(book, name, typed, mark, expected):
    assert read_value(typed, book.inputs[name], mark) == expected


def test_the_question_names_both_readings_and_its_answers_settle_it(select):
    duty = {"speed": 1500, "machine": "mixer"}
    result = select("flex", power="1,125", **duty)
    (question,) = result["questions"]
    assert (result["status"], result["size"]) == ("needs_input", None)
    assert "'1,125' could be 1.125 kW or 1125 kW" in question["why"]
    answered = [select("flex", power=choice["value"], **duty) for choice in question["choices"]]
    torques = [each["nominal_torque"] for each in answered]
    assert torques == pytest.approx([9550 * 1.125 / 1500, 9550 * 1125 / 1500])


def test_a_doubtful_figure_is_asked_for_even_where_the_input_may_be_left_out(select):
    result = select("hrc", power=45, speed=1500, machine="mixer", peak_torque="2,500")
    assert [question["input"] for question in result["questions"]] == ["peak_torque"]


@pytest.mark.parametrize(
    ("torque", "noted"), [(480, False), (450, False), (4775, True), (48, True)]
)
def test_power_and_torque_that_disagree_get_a_note(select, torque, noted):
    result = select("flex", power=75, speed=1500, torque=torque, machine="mixer")
    assert any("gearbox" in note for note in result["notes"]) == noted
    assert result["nominal_torque"] == max(torque, 477.5)
