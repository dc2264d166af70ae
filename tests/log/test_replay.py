"""An auditor comes back when the rules have changed."""

import json
import shutil

from tests.duties import FLEX_EXAMPLE, HRC_EXAMPLE, as_options


def recorded(invoke, duty, *more):
    return json.loads(invoke("select", *as_options(duty), "--format", "json", *more).stdout)["id"]


def test_the_rule_folder_may_be_edited_or_deleted(invoke, rules_copy, edit, monkeypatch):
    monkeypatch.setenv("TORQUETRACE_RULES", str(rules_copy))
    decision = recorded(invoke, FLEX_EXAMPLE, "--catalogue", "flex")
    commands = [
        ["explain", decision],
        ["explain", decision, "--why", "operating_factor"],
        ["explain", decision, "--why-not", "D 110"],
        ["explain", decision, "--holds"],
        ["what-if", decision, "--power", 90],
        ["log", "replay", decision],
        *(["explain", decision, "--format", name] for name in ("json", "svg", "html", "pdf")),
    ]

    def outputs():
        done = [invoke(*command) for command in commands]
        assert [one.exit_code for one in done] == [0] * len(commands)
        return [one.stdout_bytes for one in done]

    def is_unchanged_but_for(notice):
        now = outputs()
        for old, new in zip(before[:5], now[:5], strict=True):
            first, _, rest = new.partition(b"\n\n")
            assert notice in first
            assert rest == old
        return now[5:] == before[5:]

    before = outputs()
    assert b"1 of 1 decisions match on their stored rules" in before[5]
    edit(rules_copy / "flex" / "sizes.csv", "D 120,2050,1330,", "D 120,2050,1130,")
    assert is_unchanged_but_for(b"today's rules give FLEX D 140, not D 120")
    shutil.rmtree(rules_copy)
    assert is_unchanged_but_for(b"Today's rules cannot be loaded")


def test_other_rules_list_what_would_change_undersized_first(invoke, rules_copy, edit):
    for reference, changes in [
        ("roomy", {"power": 40, "machine": "piston pump", "ambient": 20}),
        ("untouched", {"machine": None, "load_class": "G"}),
        ("tight", {}),
    ]:
        duty = {name: value for name, value in (HRC_EXAMPLE | changes).items() if value}
        recorded(invoke, duty, "--catalogue", "hrc", "--reference", reference)
    edit(rules_copy / "hrc" / "factors.yaml", "M: 1.75, S: 2.5}", "M: 2.25, S: 2.3}")
    done = invoke("log", "replay", "--rules", rules_copy, "--format", "json")
    report = json.loads(done.stdout)
    assert (done.exit_code, report["replayed"], report["matched"]) == (1, 3, 1)
    moves = [
        (c["reference"], c["before"]["size"], c["after"]["size"], c["undersized"])
        for c in report["changes"]
    ]
    # 286.5 × 2.25 × 1.5 = 967 Nm; 254.7 × 2.3 = 586 Nm.
    assert moves == [("tight", "180", "230", True), ("roomy", "180", "150", False)]
    step = report["changes"][0]["steps"][0]
    assert (step["name"], step["before"], step["after"]) == ("operating_factor", "1.75", "2.25")
    assert step["file"] == "hrc/factors.yaml"
    assert "UNDERSIZED" in invoke("log", "replay", "--rules", rules_copy).stdout


def test_a_changed_rating_is_named_as_the_cause(invoke, rules_copy, edit):
    recorded(invoke, HRC_EXAMPLE, "--catalogue", "hrc")
    edit(rules_copy / "hrc" / "sizes.csv", "180,3000,950,", "180,3000,750,")
    done = invoke("log", "replay", "--rules", rules_copy, "--format", "json")
    steps = json.loads(done.stdout)["changes"][0]["steps"]
    assert ("950 Nm", "750 Nm", "hrc/sizes.csv", 7) in [
        (step["before"], step["after"], step["file"], step["line"]) for step in steps
    ]


def test_a_catalogue_that_is_gone_does_not_hide_the_others(invoke, rules_copy):
    recorded(invoke, HRC_EXAMPLE, "--set", "hrc.operating_factor=2")
    shutil.rmtree(rules_copy / "pex")
    done = invoke("log", "replay", "--rules", rules_copy, "--format", "json")
    (change,) = json.loads(done.stdout)["changes"]
    assert (change["catalogue"], change["direction"]) == ("pex", "withdrawn")


def test_the_shipped_rules_list_a_decision_that_left_a_stated_peak_unchecked(
    invoke, released_book, tmp_path, rules_copy
):
    for name, text in released_book.files.items():
        (tmp_path / "old" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "old" / name).write_text(text, encoding="utf-8")
    duty = {"power": 5.5, "speed": 1450, "load_class": "S", "peak_torque": 600}
    recorded(invoke, duty, "--catalogue", "pex", "--rules", tmp_path / "old")
    assert "1 of 1 decisions match" in invoke("log", "replay").stdout
    done = invoke("log", "replay", "--rules", rules_copy, "--format", "json")
    (change,) = json.loads(done.stdout)["changes"]
    assert (change["before"]["size"], change["after"]["size"]) == ("95", "180")
    assert change["undersized"]
