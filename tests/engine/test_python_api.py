import json
import os
import subprocess
import sys

import networkx as nx
import pytest

import torquetrace
from tests.duties import FLEX_EXAMPLE, HRC_EXAMPLE
from torquetrace import InputError, RuleBookError, Selector


@pytest.fixture(scope="module")
def selector():
    return Selector()


def test_the_public_names():
    assert torquetrace.__all__ == [
        "Decision",
        "InputError",
        "RuleBookError",
        "Selector",
        "__version__",
    ]


def test_a_decision_has_the_promised_fields_and_writes_no_log(selector, tmp_path):
    decision = selector.select(FLEX_EXAMPLE, catalogues=["flex"]).to_dict()
    assert json.loads(json.dumps(decision)) == decision
    assert (decision["format"], decision["id"]) == (1, None)
    assert decision["rules_version"] == selector.rules_version
    assert decision["duty"]["power"] == 75
    (result,) = decision["results"]
    promised = "catalogue status size build order_code nominal_torque service_factor"
    promised += " required_torque rated_torque factors notes questions not_checked"
    assert result.keys() >= set(promised.split())
    for factor in result["factors"]:
        assert factor.keys() >= {"name", "value", "basis", "rule", "source", "file", "line"}
    assert list(tmp_path.iterdir()) == []


def test_the_other_views(selector):
    decision = selector.select(FLEX_EXAMPLE, ["flex"])
    assert decision.to_text().startswith("FLEX D 120: rated 1330 Nm, 1194 Nm required (90 % used)")
    assert decision.to_markdown().startswith("## FLEX D 120")
    assert nx.has_path(decision.graph(), "fact:power", "verdict")


def wreck(data):
    for inner in data.values() if isinstance(data, dict) else data:
        if isinstance(inner, dict | list):
            wreck(inner)
    data.clear()


@pytest.mark.parametrize("derivations", [False, True])
def test_changing_a_returned_decision_reaches_no_later_one(selector, derivations):
    def ask():
        return selector.select(FLEX_EXAMPLE | {"hub": "taper"}).to_dict(derivations=derivations)

    before = json.dumps(ask())
    wreck(ask())
    assert json.dumps(ask()) == before


def test_every_bad_field_is_named_at_once(selector):
    with pytest.raises(InputError) as caught:
        selector.select({"power": -1, "speed": "5 kW", "temperature": 80})
    assert list(caught.value.problems) == ["power", "speed", "temperature"]
    assert "Did you mean 'ambient'?" in caught.value.problems["temperature"]


def test_one_changed_number_changes_the_answer_and_its_citation(rules_copy, edit):
    path = rules_copy / "hrc" / "factors.yaml"
    edit(path, "motor_or_turbine: {G: 1,   M: 1.75,", "motor_or_turbine: {G: 1,   M: 2.25,")
    edit(path, "format: 1\n", "format: 1\n# moves every line down\n")
    shipped, changed = (
        Selector(rules).select(HRC_EXAMPLE, ["hrc"]).to_dict() for rules in (None, rules_copy)
    )
    assert shipped["rules_version"] != changed["rules_version"]
    old, new = (
        next(f for f in decision["results"][0]["factors"] if f["name"] == "operating_factor")
        for decision in (shipped, changed)
    )
    # 286.5 Nm × 2.25 × 1.5 = 966.9 Nm, over the 950 Nm of size 180.
    assert (shipped["results"][0]["size"], changed["results"][0]["size"]) == ("180", "230")
    assert (new["value"], new["file"], new["line"]) == (2.25, "hrc/factors.yaml", old["line"] + 1)
    assert "M: 2.25" in path.read_text(encoding="utf-8").splitlines()[new["line"] - 1]


def test_nothing_is_selected_from_a_book_with_errors(rules_copy, edit):
    edit(rules_copy / "hrc" / "sizes.csv", "180,3000,950,", "180,3000,9S0,")
    with pytest.raises(RuleBookError, match=r"hrc/sizes.csv:7"):
        Selector(rules_copy)


def test_another_process_gives_the_same_bytes():
    duty = FLEX_EXAMPLE | {"driver_shaft": 65, "radial_misalignment": 0.1, "machine": "pump"}
    code = (
        "import json, torquetrace; "
        f"print(json.dumps(torquetrace.Selector().select({duty}).to_dict(derivations=True)))"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "123"
    }
    assert len(outputs) == 1


@pytest.mark.parametrize("own_file", ["engine.py", "kb.py", "explain/__init__.py"])
def test_a_users_module_of_a_taken_name_is_named_and_not_run(tmp_path, own_file):
    (tmp_path / own_file).parent.mkdir(exist_ok=True)
    (tmp_path / own_file).write_text("print('it ran')")
    (tmp_path / "script.py").write_text("import torquetrace")
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, text=True)
    assert f"but Python finds {tmp_path / own_file} first. Rename that" in done.stderr
    assert done.stdout == ""
