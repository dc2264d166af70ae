import pytest

from kb.numbers import rounded, show_apart

FORMULA = "- derive: factor\n  source: Factors\n  formula: >-\n    %s"


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("1 + 2 * 3", 7),
        ("(1 + 2) * 3", 9),
        ("8 - 2 - 1", 5),
        ("8 / 2 / 2", 2),
        ("2 * -3 + 7", 1),
        ("-(1 - 3)", 2),
        ("min(4, 2, 3) + max(1, 5)", 7),
        ("abs(1 - 3) * sqrt(9)", 6),
        ("atan(1) / 15°", 3),
        ("count(yes, no, 1 < 2)", 2),
        ("default(cylinders, 4)", 4),
        ("default(hours, 1 h) / 2 h", 4),
        ("2 [in] / 1 mm", 50.8),
        ("hours / 120 min", 4),
        ("1 kNm / 500 Nm", 2),
        ("1 [kgf·m] / 1 Nm", 9.80665),
        ("100 [lb-in] / 1 Nm", 11.2984829),
        ("10 hp / 1 kW", 7.45699872),
        ("2 [kW/100 rpm] * speed / power", 2),
    ],
)
def test_a_formula(tiny, formula, value):
    assert tiny.factor(FORMULA % formula) == pytest.approx(value, rel=1e-8)


@pytest.mark.parametrize(
    ("condition", "truth"),
    [
        ("100 Nm * 1.1 <= 110 Nm", True),
        ("100 Nm * 1.1 > 110 Nm", False),
        ("0.1 + 0.2 == 0.3", True),
        ("110.0001 Nm <= 110 Nm", False),
        ("10 °C < ambient <= 20 °C", True),
        ("10 °C < ambient < 20 °C", False),
        ("ambient == 68 °F", True),
        ("-4 °F == -20 °C", True),
        ("ambient ≥ 0", True),
        ("driver in ['turbine', 'motor']", True),
        ("hours in [4 h, 16 h]", False),
        ("yes or no and no", True),
        ("not oil and no", False),
        ("given(speed) and not given(ambient) and known(ambient)", True),
        ("known(shaft)", False),
    ],
)
def test_a_condition(tiny, condition, truth):
    assert tiny.factor(FORMULA % f"1 + count({condition})") == 1 + truth


@pytest.mark.parametrize(
    ("formula", "code"),
    [
        ("speed + power", "unit-mismatch"),
        ("count(speed > 1500)", "unit-mismatch"),
        ("count(speed > 25 Hz)", "unit-mismatch"),
        ("sqrt(speed)", "unit-mismatch"),
        ("driver * 2", "wrong-type"),
        ("count(load > 'G')", "wrong-type"),
        ("count(load in ['G', 'H'])", "unknown-choice"),
        ("count(load = 'G')", "bad-expression"),
        ("count(1 in [1] in [yes])", "bad-expression"),
        ("abs(1, 2)", "bad-expression"),
        ("default(1, 2)", "bad-expression"),
        ("count(given(rated_torque))", "unknown-fact"),
        ("1 +", "bad-expression"),
    ],
)
def test_a_mistake(tiny, formula, code):
    assert {found for found, _ in tiny.found(FORMULA % formula)} == {code}


def test_each_unknown_name_is_reported(tiny):
    assert tiny.found(FORMULA % "one * other") == [("unknown-fact", 5)] * 2


@pytest.mark.parametrize("formula", ["1 / 0", "sqrt(-1)", "1 - 1"])
def test_what_gives_no_factor_is_referred(tiny, formula):
    assert tiny.select(tiny.files(FORMULA % formula))["status"] == "refer"


def test_a_missing_input_is_asked_for_and_never_zero(tiny):
    assert tiny.factor(FORMULA % "1 + cylinders") == "needs_input"


def test_unequal_numbers_never_read_as_equal():
    assert show_apart(950.004, 950, short=True) == ("950.004", "950")
    assert (rounded(1193.75), rounded(0.000012345, 2)) == ("1194", "0.000012")
