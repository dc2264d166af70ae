"""Each way of writing a value, against figures worked from the units' definitions."""

import math

import pytest

from engine.quantities import read_value

GRAVITY = 9.80665
INCH, FOOT, POUND = 0.0254, 0.3048, 0.45359237
POUND_FORCE = POUND * GRAVITY
HP = 550 * FOOT * POUND_FORCE / 1000
PS = 75 * GRAVITY / 1000

NUMBERS = {
    "power": {
        "75kW": 75, "75 KW": 75, "75": 75, " 75\u00a0kw ": 75, "7,5 kW": 7.5, "7.5": 7.5,
        ".75": 0.75, "0,750": 0.75, "75.": 75, "７５ｋＷ": 75, "750 W": 0.75, "1.2 MW": 1200,
        "1 250 kW": 1250, "1'250": 1250, "1.250,5": 1250.5, "1,250.5": 1250.5, "7.5E+01": 75,
        "100 hp": 100 * HP, "100 H.P.": 100 * HP, "1/3 HP": HP / 3, "1/20 hp": HP / 20,
        "1½ hp": 1.5 * HP, "7-1/2 HP": 7.5 * HP, "100 PS": 100 * PS, "100 CV": 100 * PS,
    },
    "torque": {
        "825 in-lbs.": 825 * INCH * POUND_FORCE, "55 in.lb.": 55 * INCH * POUND_FORCE,
        "195 ft-lbs": 195 * FOOT * POUND_FORCE, "195 lbf·ft": 195 * FOOT * POUND_FORCE,
        "1.2 kNm": 1200, "9.54 kgf·m": 9.54 * GRAVITY, "120 NM": 120, "120 nm": 120,
        "120 N·m": 120, "120 N m": 120, "12 daNm": 120, "1,234,567": 1234567,
    },
    "speed": {
        "1480 1/min": 1480, "1480 min-1": 1480, "1480 min⁻¹": 1480, "1480 U/min": 1480,
        "1480 rev/min": 1480, "1480RPM": 1480, "1480/min": 1480, "1480 r.p.m.": 1480,
        "25 rev/s": 1500, "100 rad/s": 100 * 60 / (2 * math.pi),
    },
    "ambient": {
        "104°F": 40, "104 deg F": 40, "-40 F": -40, "40 C": 40, "40ºC": 40, "+40 ℃": 40,
        "−10 °C": -10, "–10": -10, "313.15 K": 40, "0": 0,
    },
    "driver_shaft": {
        '1-7/8"': 47.625, "1 7/8 in": 47.625, "1⅞″": 47.625, "1.875 in": 47.625, '7/8"': 22.225,
        "Ø48": 48, "ø 48 mm": 48, "48 dia.": 48, "4.8 cm": 48,
    },
    "hours_per_day": {"24": 24, "16 h/day": 16, "90 min": 1.5},
    "starts_per_hour": {"50/h": 50, "50 per hour": 50, "0": 0},
    "angular_misalignment": {"0.5°": 0.5, "30 arcmin": 0.5},
    "driver_inertia": {"2.5 kgm²": 2.5, "10 lb·ft²": 10 * POUND * FOOT**2},
    "flywheel": {"SAE 11.5": 11.5, '11 1/2"': 11.5},
}  # fmt: skip


@pytest.mark.parametrize(
    ("name", "typed", "expected"),
    [(name, *case) for name, cases in NUMBERS.items() for case in cases.items()],
)
def test_number(book, name, typed, expected):
    assert read_value(typed, book.inputs[name]) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("name", "typed", "expected"),
    [
        ("driver", "diesel", "piston_engine"),
        ("driver", "e-motor", "electric_motor"),
        ("driver", "Electric Motor", "electric_motor"),
        ("hub", "Taper-Lock", "taper_bush"),
        ("load_class", "m", "M"),
        ("oil", "Yes", True),
        ("oil", "ja", True),
        ("oil", True, True),
        ("oil", "Nein", False),
        ("oil", 0, False),
    ],
)
def test_word(book, name, typed, expected):
    value = read_value(typed, book.inputs[name])
    assert (value, type(value)) == (expected, type(expected))


@pytest.mark.parametrize(
    ("name", "typed", "exact"), [("ambient", "104°F", 40), ("driver_shaft", "3 in", 76.2)]
)
def test_a_converted_value_lands_exactly_on_a_limit(book, name, typed, exact):
    assert read_value(typed, book.inputs[name]) == exact


def test_the_decision_shows_what_was_typed_and_how_it_was_read(engine):
    record = engine.decide({"power": "100 PS", "ambient": "104°F", "driver": "diesel"}).record()
    assert {each["typed"]: each["read_as"] for each in record["inputs"]} == {
        "100 PS": "73.55 kW",
        "104°F": "40 °C",
        "diesel": "piston engine",
    }
