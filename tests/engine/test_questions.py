"""What is asked, what is assumed, and what is listed as not checked."""

import pytest

from tests.duties import HRC_EXAMPLE

MOTOR = {"power": 10, "speed": 1500}


def asked(result):
    return [question["input"] for question in result["questions"]]


@pytest.mark.parametrize("words", ["pump", "Pumps", "hoist", "extruder", "crusher"])
@pytest.mark.parametrize("catalogue", ["flex", "hrc"])
def test_words_that_fit_machines_of_several_classes_are_a_question(select, catalogue, words):
    result = select(catalogue, **MOTOR, machine=words)
    assert (result["status"], asked(result)) == ("needs_input", ["machine"])
    assert len(result["questions"][0]["choices"]) > 1


def test_each_choice_is_an_answer_that_can_be_given_back(select):
    choices = select("flex", **MOTOR, machine="hoist")["questions"][0]["choices"]
    assert len(choices) > 1
    for choice in choices:
        result = select("flex", **MOTOR, machine=choice["value"])
        load_class = next(f["value"] for f in result["factors"] if f["name"] == "load_class")
        assert result["status"] == "selected"
        assert choice["label"].endswith(f"(load class {load_class})")


def test_a_load_class_lighter_than_every_candidate_does_not_settle_the_question(select):
    assert asked(select("flex", **MOTOR, machine="crusher", load_class="G")) == ["machine"]
    assert select("flex", **MOTOR, machine="crusher", load_class="S")["service_factor"] == 2.5


def test_the_heavier_of_a_machine_and_a_given_class_is_used(select):
    assert select("flex", **MOTOR, machine="mixer", load_class="G")["service_factor"] == 1.75
    assert select("flex", **MOTOR, machine="mixer", load_class="S")["service_factor"] == 2.5


def test_an_industry_does_not_hide_a_machine_that_is_listed_elsewhere(select):
    result = select("flex", **MOTOR, machine="piston pump", industry="chemical", load_class="G")
    assert result["service_factor"] == 2.5


def test_an_industrys_only_pump_is_not_taken_for_any_pump(select):
    (question,) = select("flex", **MOTOR, machine="pump", industry="water")["questions"]
    choices = {choice["value"] for choice in question["choices"]}
    assert choices >= {"water/screw-pumps", "pumps/piston-pumps"}


def test_part_of_a_name_is_said_to_be_read_as_the_whole(select):
    result = select("flex", **MOTOR, machine="hoist", industry="cranes")
    assert any(
        note.startswith("'hoist' is read as Cranes: Hoist gear.") for note in result["notes"]
    )
    whole = select("flex", **MOTOR, machine="hoist gear", motor_frame="IEC 160 M")
    assert not any("is read as" in note for note in whole["notes"])


@pytest.mark.parametrize(
    ("typed", "millimetres"), [("3-3/8", 85.725), ("7/8", 22.225), ("1½", 38.1), ("1.375", 34.925)]
)
def test_inches_without_their_mark_are_a_question(select, typed, millimetres):
    (question,) = select("stemflex", **MOTOR, machine="fan", driver_shaft=typed)["questions"]
    answer = question["choices"][0]["value"]
    assert (question["input"], float(answer)) == ("driver_shaft", millimetres)
    assert select("stemflex", **MOTOR, machine="fan", driver_shaft=answer)["status"] == "selected"


def test_an_unchecked_demand_is_listed_once(select):
    result = select("stemflex", **MOTOR, machine="fan", flywheel=10, driver_shaft=60)
    assert sum("60 mm" in text for text in result["not_checked"]) == 1


def test_an_empty_duty_asks_for_the_essentials(select):
    assert asked(select("flex")) == ["power", "speed", "machine"]


def test_a_question_names_the_inputs_that_would_do_instead(select):
    instead = {question["input"]: question["instead"] for question in select("flex")["questions"]}
    # Torque spares the power, but the speed is also checked against each size.
    assert instead == {"power": ["torque"], "speed": [], "machine": ["load_class"]}


def test_an_engine_is_asked_for_its_cylinders(select):
    assert asked(select("hrc", **HRC_EXAMPLE, driver="diesel")) == ["cylinders"]


def test_several_catalogues_ask_each_question_once(engine):
    questions = engine.decide({"power": 10, "machine": "piston pump"}).record()["questions"]
    assert [question["input"] for question in questions] == ["speed"]
    assert sorted(questions[0]["catalogues"]) == ["fd-c", "flex", "hrc", "pex", "stemflex"]


def test_assumptions_are_listed_until_they_are_given(select):
    def assumed(**more):
        result = select("hrc", **MOTOR, machine="mixer", **more)
        return {item["name"]: item["value"] for item in result["assumptions"]}

    assert assumed().items() >= {"driver": "electric_motor", "ambient": 20}.items()
    assert "ambient" not in assumed(ambient=20)


def test_a_demand_without_a_figure_is_never_dropped(select):
    result = select("pex", **HRC_EXAMPLE, peak_torque=900, starts_per_hour=300)
    assert result["size"] == "200"
    assert any("starts (300 an hour)" in text for text in result["not_checked"])


@pytest.mark.parametrize(
    ("more", "status"),
    [
        ({"explosive_atmosphere": "yes"}, "refer"),
        ({"flywheel": 14}, "no_fit"),
        ({"dbse": 140}, "no_fit"),
        ({"hub": "taper bush"}, "no_fit"),
        ({"design": "HH"}, "no_fit"),
    ],
)
def test_what_a_catalogue_does_not_offer_is_never_selected(select, more, status):
    assert select("pex", **HRC_EXAMPLE, **more)["status"] == status
