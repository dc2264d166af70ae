import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from engine.quantities import (
    Unclear,
    decimal_mark_shown,
    plausible_decimal_mark,
    read_value,
    with_unit_if_bare,
)


@pytest.mark.parametrize(
    ("name", "typed", "cause"),
    [
        ("speed", 0, "must be more than 0 rpm"),
        ("speed", "-1500", "must be more than 0 rpm, not -1500 rpm"),
        ("power", "0 hp", "must be more than 0 kW"),
        ("power", -75, "must be more than 0 kW, not -75 kW"),
        ("power", math.nan, "a finite number is needed, not nan"),
        ("power", "NaN", "'NaN' is not a number"),
        ("speed", math.inf, "a finite number is needed, not inf"),
        ("speed", "infinity", "'infinity' is not a number"),
        ("speed", "1e999", "a finite number is needed"),
        ("speed", 10**400, "a finite number is needed"),
        ("power", True, "a number is needed, not true"),
        ("power", [75], "a number is needed, not a list"),
        ("hours_per_day", 25, "must be at most 24 h, not 25 h"),
        ("ambient", "-500 F", "must be more than -273.15 °C"),
        ("cylinders", "4.5", "must be a whole number"),
        ("power", "75 Nm", "'75 Nm' is a torque, and a power is needed"),
        ("torque", "5 kJ", "and a torque is needed"),
        ("speed", "50 Hz", "is a frequency, and a rotational speed is needed"),
        ("ambient", "40°", "is an angle, and a temperature is needed"),
        ("power", "75 kVA", "'kVA' is not a unit that is known"),
        ("power", "55-75 kW", "is a range; give its worst case"),
        ("ambient", "-20 to 60 °C", "is a range; give its worst case"),
        ("power", "2 x 75 kW", "not a unit that is known"),
        ("power", "6/8 kW", "is not one number"),
        ("speed", "1450/1750", "is not one number"),
        ("driver_shaft", '11/8"', "is not one number"),
        ("power", "1/0", "is not one number"),
        ("power", "1,2,3", "is not a number"),
        ("power", "7" * 201, "at most 200 characters"),
        ("power", "75\x1b[2J", "not text"),
        ("oil", "maybe", "neither yes nor no"),
        ("driver", "turbin", "Did you mean 'turbine'?"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_refused_by_name(engine, name, typed, cause):
    with pytest.raises(InputError) as refusal:
        engine.decide({name: typed})
    assert list(refusal.value.problems) == [name]
    assert cause in refusal.value.problems[name]


PIECES = [
    *"0123456789.,/-+−eE '\"°²½·*^%()", "000", "1/3", "e308", "kW", "hp", "Nm", "in", "lb", "F",
    "degC", "min", "per", "10", "dB", "mK", "pi", "nan", "Ø", "\u200b", "\ud800", "٣",
]  # fmt: skip
TEXTS = st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=8).map("".join)


@settings(max_examples=300)
@given(typed=TEXTS | st.floats() | st.integers(), mark=st.sampled_from([None, ",", "."]))
def test_anything_is_read_or_refused(book, typed, mark):
    for declared in book.inputs.values():
        assert decimal_mark_shown(str(typed), declared) in ("", "?", ",", ".")
        assert plausible_decimal_mark(str(typed), declared) in ("", ",", ".")
        assert with_unit_if_bare(str(typed), declared, "hp").endswith((str(typed), " hp"))
        try:
            value = read_value(typed, declared, mark)
        except ValueError as error:
            assert type(error) is ValueError
            assert str(error).encode()
            continue
        for reading in value.readings if isinstance(value, Unclear) else [value]:
            if declared.type.kind == "number":
                assert math.isfinite(reading)
                assert not declared.objection(reading)


@given(st.integers(1, 10**7), st.sampled_from(",."), st.sampled_from(["", "Nm", " N·m"]))
def test_a_figure_with_two_decimals_is_read_alike_in_either_style(book, cents, mark, unit):
    grouped = f"{cents / 100:,.2f}"
    typed = grouped if mark == "." else grouped.translate(str.maketrans(",.", ".,"))
    assert read_value(typed + unit, book.inputs["torque"]) == cents / 100
