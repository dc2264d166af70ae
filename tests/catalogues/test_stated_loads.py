"""No stated load can be a footnote, in the shipped catalogues or in one written tomorrow."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.decision import Engine
from kb.lint import check_book
from kb.loader import load_book
from tests.duties import catalogues, torques

LOADS = {
    "peak_torque": torques,
    "driver_peak_torque": torques,
    "driven_peak_torque": torques,
    "vibratory_torque": torques.map(lambda torque: torque / 4),
    "starting_torque_ratio": st.sampled_from([1, 1.5, 2.5, 4, 9]),
    "gear_ratio": st.sampled_from([1, 2, 7.5]),
    "radial_misalignment": st.sampled_from([0.02, 0.15]),
    "axial_misalignment": st.sampled_from([0.05, 0.4]),
    "angular_misalignment": st.sampled_from([0.02, 0.1]),
}


@st.composite
def loaded_duties(draw):
    duty = {
        "torque": draw(torques) / 5,
        "speed": draw(st.sampled_from([300, 980, 1480])),
        "load_class": draw(st.sampled_from("GMS")),
        "application": "machine_tool_auxiliary",
        "vibration_frequency": 8,
        "misalignment_factor": 1.2,
        "gearbox_side": "output",
        "gear_ratio": 1,
    }
    names = draw(st.lists(st.sampled_from(list(LOADS)), min_size=1, max_size=3, unique=True))
    return duty | {name: draw(LOADS[name]) for name in names}, names


@settings(max_examples=600)
@given(catalogues, loaded_duties(), st.floats(1, 8), st.booleans())
def test_raising_a_stated_load_never_gives_a_smaller_size(engine, catalogue, drawn, growth, masses):
    duty, names = drawn
    duty |= {"driver_inertia": 1, "driven_inertia": 2, "shock": "light"} if masses else {}
    (light,) = engine.decide(duty, [catalogue]).selections
    for name in names:
        raised = min(duty[name] * growth, 20) if "ratio" in name else duty[name] * growth
        (heavy,) = engine.decide(duty | {name: raised}, [catalogue]).selections
        if heavy.size and light.size:
            assert light.index <= heavy.index
        # Only a gearbox's lower speed can bring a duty back within the catalogue.
        assert light.size or not heavy.size or name == "gear_ratio"


@settings(max_examples=600)
@given(catalogues, loaded_duties())
def test_a_selected_build_is_within_a_rating_for_each_stated_load(select, catalogue, drawn):
    """The ratings are taken from the data sheet, and not from the checks."""
    duty, _ = drawn
    result = select(catalogue, **duty)
    if result["status"] != "selected":
        return
    printed = {key: value for row in result["data_sheet"] for key, value in row["values"].items()}
    nominal, running = printed["nominal_torque"], duty["torque"] * duty["gear_ratio"]
    peak = nominal if catalogue in ("pex", "fd-c") else printed["max_torque"]
    ratings = dict.fromkeys(["peak_torque", "driver_peak_torque", "driven_peak_torque"], peak)
    ratings["vibratory_torque"] = printed.get("vibratory_torque", nominal - running)
    # FD-C's maker allows for any starting torque in the load factor.
    ratings["starting_torque_ratio"] = 20 if catalogue == "fd-c" else peak / running
    for kind in ("radial", "axial", "angular"):
        # FLEX prints one angle for all sizes.
        limit = printed.get(f"max_{kind}", printed.get(f"{kind}_limit", 4))
        ratings[f"{kind}_misalignment"] = limit
    assert running <= nominal * (1 + 1e-9)
    assert [name for name in ratings if duty.get(name, 0) > ratings[name] * (1 + 1e-9)] == []


@pytest.fixture
def without_side_peaks(book):
    """As if a product manager had forgotten the rule."""
    files, name = dict(book.files), "hrc/catalogue.yaml"
    files[name] = files[name].replace("    - {file: common/side_peaks.yaml}\n", "")
    assert files[name] != book.files[name]
    return files


def test_a_catalogue_that_does_not_check_a_load_cannot_select(without_side_peaks):
    engine = Engine(load_book(without_side_peaks))
    duty = {"torque": 100, "speed": 600, "load_class": "G"}
    plain, loaded = (
        engine.decide(duty | more, ["hrc"]).record()["results"][0]
        for more in ({}, {"driven_peak_torque": 50})
    )
    assert (plain["size"], loaded["status"], loaded["nearest_size"]) == ("110", "refer", "110")
    assert "Driven peak torque (50 Nm)" in loaded["reason"]


def test_the_check_of_the_rules_says_so_beforehand(without_side_peaks):
    found = check_book(without_side_peaks).diagnostics
    assert [(d.code, d.at.file) for d in found] == [("unchecked-demand", "hrc/catalogue.yaml")]
    assert "'driver_peak_torque', 'driven_peak_torque'" in found[0].message


@pytest.mark.parametrize(
    "check",
    [
        # It does not apply to this duty.
        "when: given(driven_peak_torque) and oil, require: driven_peak_torque <= peak_rating",
        # It looks only at whether the load is there.
        "when: given(driven_peak_torque), require: nominal_torque <= peak_rating",
    ],
)
def test_a_check_counts_only_if_it_weighed_the_load(without_side_peaks, check):
    rule = f"{{check: own, label: Own, source: S, {check}}}"
    files = without_side_peaks | {"hrc/own.yaml": f"format: 1\nrules:\n  - {rule}\n"}
    duty = {"torque": 100, "speed": 600, "load_class": "G", "driven_peak_torque": 50}
    assert Engine(load_book(files)).decide(duty, ["hrc"]).selections[0].status == "refer"
