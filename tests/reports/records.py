"""The decisions that the tests draw."""

import json
import random

from engine.decision import Engine
from kb.loader import load_book

STAMP = {
    "id": "0123456789abcdef0123456789abcdef",
    "recorded_at": "2026-03-04T05:06:07Z",
    "user": "sales-desk",
    "reference": "PO 4711",
    "program_version": "1.2.3",
}
MIXER = {"power": 45, "speed": 1480, "machine": "mixer"}
# FLEX prints this one: 477.5 Nm × (1.75 + 0.75) needs D 120, which is rated 1330 Nm.
PRINTED_EXAMPLE = {"power": 75, "speed": 1500, "machine": "mixer", "starts_per_hour": 50}

_INPUTS = """\
format: 1
rules:
  - {input: torque, label: Torque, unit: Nm}
  - {input: ambient, label: Ambient, unit: °C, assume: 20}
  - {input: shaft, label: Shaft, unit: mm}
"""
_CATALOGUE = """\
format: 1
catalogue: {name: TOY, maker: Nobody, title: A made-up coupling}
rules:
  - {part: size, source: Sizes, file: sizes.csv, named_by: size}
  - {derive: nominal_torque, label: Motor torque, unit: Nm, source: Method, formula: torque}
  - derive: service_factor
    label: LABEL
    source: SOURCE
    bands:
      of: ambient
      rows:
        - {from: 0 °C, below: 40 °C, value: 1.5}
        - {from: 40 °C, to: 80 °C, value: 2, basis: corrected, printed: 20, reason: A lost comma.}
      otherwise: {refer: No factor is printed.}
  - derive: required_torque
    label: Required torque
    unit: Nm
    source: Method
    formula: nominal_torque * service_factor
  - {derive: rated_torque, label: Rated torque, unit: Nm, source: Sizes, formula: size.rating}
  - {check: torque, label: Torque, source: Method, require: required_torque <= rated_torque}
  - {check: bore, label: Bore, source: Sizes, require: shaft + 2 mm <= size.bore}
"""
_SIZES = "size,rating [Nm],bore [mm]\nT1,100,20\nT2,200,30\nT3,400,40\n"


def recorded(engine, duty, catalogues=None, overrides=None, reason="", **stamp):
    return engine.decide(duty, catalogues, overrides, reason).record() | STAMP | stamp


def toy_engine(label="Heat factor", source="Table 1", sizes=_SIZES):
    """A made-up book, so that a snapshot does not move with the real rules."""
    catalogue = _CATALOGUE.replace("LABEL", json.dumps(label, ensure_ascii=False))
    files = {
        "common/inputs.yaml": _INPUTS,
        "toy/catalogue.yaml": catalogue.replace("SOURCE", json.dumps(source, ensure_ascii=False)),
        "toy/sizes.csv": sizes,
    }
    return Engine(load_book(files))


_SOMETIMES = {
    "ambient": [-60, -25, 30, 45, 70, 95, 200],
    "starts_per_hour": [10, 100, 500],
    "driver_shaft": [19, 42, 60, 300],
    "driven_shaft": [24, 55],
    "motor_frame": ["132M", "225M"],
    "hub": ["bored", "taper_bush", "shrink_disc"],
    "flywheel": [11.5, 14],
    "dbse": [100, 140],
    "radial_misalignment": [0.1, 3],
    "angular_misalignment": [0.3],
    "peak_torque": [300, 4000],
    "vibratory_torque": [50],
    "explosive_atmosphere": ["yes"],
    "driver": ["turbine", "piston_engine"],
}
_TWO_MASSES = {
    "driver_inertia": 2,
    "driven_inertia": 3,
    "driver_peak_torque": 900,
    "shock": "light",
}
_OVERRIDES = [("service_factor", 3), ("required_torque", 700), ("nominal_torque", 90)]


def varied_records(engine, count):
    """Every catalogue's result for duties from empty to crowded, some with an override."""
    chance = random.Random(4)
    yield recorded(engine, {})
    for number in range(count):
        duty = {
            "power": chance.choice([0.12, 4, 45, 160, 9000]),
            "speed": chance.choice([60, 980, 1480, 2950]),
            "machine": chance.choice(["mixer", "centrifugal pump", "press", "pump", "no such"]),
        }
        share = chance.choice([0.05, 0.2, 0.4])
        duty |= {k: chance.choice(v) for k, v in _SOMETIMES.items() if chance.random() < share}
        duty |= _TWO_MASSES if number % 5 == 0 else {}
        name, value = chance.choice(_OVERRIDES)
        overrides = {f"{c}.{name}": value for c in engine.book.catalogues if number % 4 == 0}
        yield recorded(engine, duty, None, overrides, "Agreed" if overrides else "")
