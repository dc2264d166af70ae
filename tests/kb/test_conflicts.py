"""Two rules for one fact are refused exactly when some duty and size would meet both."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kb.expressions.compiler import holds
from kb.facts import GIVEN
from kb.loader import load_book, read_book


def rivals(one, other, names=("extra", "extra")):
    rules = ["- {derive: factor, source: S, value: 1}"]
    for name, when in zip(names, (one, other), strict=True):
        rules.append(f'- {{derive: {name}, source: S, value: 1, when: "{when}"}}')
    return "\n".join(rules)


def conflict(tiny, one, other):
    found = read_book(tiny.files(rivals(one, other))).diagnostics
    assert [(d.code, d.at.line) for d in found] in ([], [("rule-conflict", 5)])
    return found[0].message if found else ""


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("speed < 1500 rpm", "1500 rpm <= speed"),
        ("ambient <= 40 °C", "ambient > 104 °F"),
        ("cylinders > 3", "cylinders < 4"),
        ("not given(ambient)", "ambient > 30 °C"),
        ("not given(shaft)", "shaft > 10 mm"),
        ("default(cylinders, 0) < 1", "given(cylinders)"),
        ("driver != 'motor' and driver != 'turbine'", "not driver in ['engine']"),
        ("power / speed > 1 [kW/rpm]", "(power/speed) < 0.5 [kW/rpm]"),
        ("speed > size.max_speed", "size.max_speed >= speed"),
        ("shaft in bush.bores", "not shaft in bush.bores"),
        ("hub.hub == 'bored'", "size.rating > 100 Nm"),
        ("known(bush.bush)", "hub.hub == 'bored'"),
    ],
)
def test_conditions_that_exclude_each_other(tiny, one, other):
    assert not conflict(tiny, one, other)


@pytest.mark.parametrize(
    ("one", "other", "example"),
    [
        ("driver != 'motor'", "driver != 'turbine'", "driver engine"),
        ("oil", "load == 'S'", "oil yes, load S"),
        ("cylinders > 3", "cylinders < 5", "cylinders 4"),
        ("hours > 3 h", "hours < 4 h", "hours 3.5 h"),
        ("default(cylinders, 0) < 1", "not known(cylinders)", "no cylinders"),
        ("hub.hub == 'bushed'", "size.rating < 200 Nm", "hub.hub bushed, size.rating 100 Nm"),
        ("speed > size.max_speed", "shaft > size.max_bore", "'extra'"),
    ],
)
def test_conditions_that_can_both_hold(tiny, one, other, example):
    assert conflict(tiny, one, other).endswith(example)


TESTS = [
    *("oil", "given(oil)", "given(cylinders)", "known(cylinders)"),
    *(f"cylinders {sign} {n}" for sign in ("<", "<=", "==", "!=") for n in (2, 3)),
    *("default(cylinders, 3) > 2", "1 < cylinders <= 3", "cylinders in [1, 4]"),
    *("load == 'G'", "load != 'S'", "given(load)"),
]
CONDITIONS = st.recursive(
    st.sampled_from(TESTS),
    lambda inner: (
        st.builds("not ({})".format, inner)
        | st.builds("({} {} {})".format, inner, st.sampled_from(["and", "or"]), inner)
    ),
    max_leaves=4,
)


def every_duty():
    for oil, cylinders, load in product((None, True, False), (None, *range(1, 7)), (None, *"GMS")):
        told = {"oil": oil, "cylinders": cylinders and float(cylinders), "load": load}
        told = {name: value for name, value in told.items() if value is not None}
        yield {"oil": False, "load": "G", GIVEN: frozenset(told)} | told


@settings(max_examples=80)
@given(CONDITIONS, CONDITIONS)
def test_it_agrees_with_trying_every_duty(tiny, one, other):
    apart = load_book(tiny.files(rivals(one, other, ("a", "b")))).catalogues["tiny"]
    conditions = [apart.derivers[name][0].when for name in "ab"]
    both = any(all(holds(when, duty, {}) for when in conditions) for duty in every_duty())
    assert bool(conflict(tiny, one, other)) == both
