"""No catalogue drops a demand, and all five stand side by side."""

import pytest

DRIVE = {"power": 15, "speed": 1500, "machine": "ball mill"}
# A load must change the answer. What a method has no use for is named under not_checked.
DEMANDS = {
    "peak_torque": 1e6,
    "vibratory_torque": 4e5,
    "radial_misalignment": 90,
    "axial_misalignment": 90,
    "angular_misalignment": 45,
    "driver_shaft": 500,
    "driven_shaft": 500,
    "starts_per_hour": 1000,
    "ambient": 300,
    "dbse": 5000,
    "flywheel": 6.5,
    "driver_peak_torque": 1e6,
    "driven_peak_torque": 1e6,
}


@pytest.mark.parametrize(("name", "value"), DEMANDS.items())
def test_a_demand_beyond_every_size_is_refused_or_named(book, engine, name, value):
    label = book.inputs[name].label.lower()
    for result in engine.decide(DRIVE | {name: value}).record(derivations=False)["results"]:
        named = any(text.startswith(f"{label} (") for text in result["not_checked"])
        is_condition = name in ("starts_per_hour", "dbse", "flywheel")
        assert result["status"] != "selected" or (named and is_condition), result["catalogue"]


def test_only_flex_covers_an_explosive_atmosphere(engine):
    selections = engine.decide(DRIVE | {"explosive_atmosphere": True}).selections
    assert [selection.status for selection in selections] == ["selected", *["refer"] * 4]


def test_all_five_side_by_side(engine):
    results = engine.decide(DRIVE).record(derivations=False)["results"]
    rows = [
        (
            result["size"],
            result["service_factor"],
            result["rated_torque"],
            *(figure["value"] for figure in result["compared"]),
        )
        for result in results
    ]
    # 95.5 Nm and class S: size, service factor, rating, outer diameter and weight.
    assert rows == [
        ("D 70", 2.5, 250, 187, 6.2),
        ("130", 2.5, 315, 130, 5.46),
        ("125", 1.75, 240, 125, pytest.approx(3.05 + 3.60)),
        ("88-6", 2.5 + 0.5, 320, 88, 3.0),
        ("6", 2.0 * 1.25, 600, 160, 9.0),
    ]


def test_a_question_that_four_catalogues_share_is_asked_once(engine):
    record = engine.decide(DRIVE | {"machine": "line 3", "application": "press"}).record()
    asked = [(question["input"], question["catalogues"]) for question in record["questions"]]
    assert asked == [("load_class", ["flex", "hrc", "pex", "stemflex"])]
