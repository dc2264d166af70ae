import csv
import json
from datetime import date, timedelta

import pytest

from engine.errors import InputError
from torquetrace.log.search import Filter, list_decisions


def found(log, **filters):
    return [item["reference"] for item in list_decisions(log, Filter(**filters))["decisions"]]


def test_each_filter(log, record):
    day = date.fromisoformat(
        record("plain", ["flex"], machine=None, load_class="M")["recorded_at"][:10]
    )
    record("corrected", ["pex"], machine="pumps/piston-pumps", user="workshop")
    record("100% own", ["hrc"], {"hrc.service_factor": 2}, machine=None)
    record("hot", ["flex", "hrc"], machine=None, load_class="G", ambient=80)
    assert found(log) == ["hot", "100% own", "corrected", "plain"]
    assert found(log, reference="ORRECT") == found(log, user="workshop") == ["corrected"]
    assert found(log, reference="%") == ["100% own"]
    assert found(log, reference="_") == found(log, reference="' OR ''='") == []
    assert found(log, catalogue="flex") == ["hot", "plain"]
    # 286.5 Nm × 1.75 = 501.4 Nm, just over D 90.
    assert found(log, size="d100") == ["plain"]
    assert found(log, status="no_fit") == ["hot"]
    assert found(log, status="no_fit", catalogue="hrc") == []
    assert found(log, rests_on="override") == ["100% own"]
    assert found(log, rests_on="corrected") == ["corrected"]
    assert found(log, rests_on="house") == ["hot"]
    assert len(found(log, since=str(day), until=str(day + timedelta(1)))) == 4
    assert "plain" in found(log, until=str(day))
    assert found(log, since=str(day + timedelta(2))) == found(log, until="2020-01-01") == []


def test_a_date_that_could_be_misread_is_refused(log):
    with pytest.raises(InputError, match="not a date like"):
        found(log, since="01/02/2026")


@pytest.mark.parametrize("command", ["list", "export", "replay"])
def test_a_misspelt_catalogue_is_pointed_out(record, invoke, command):
    record()
    assert "The log has: hrc." in invoke("log", command, "--catalogue", "hcr").stderr
    assert not invoke("log", command, "--catalogue", "HRC").stderr


def test_pages_follow_each_other(log, record, invoke):
    for number in range(5):
        record(str(number))
    pages, before = [], []
    for _ in range(3):
        page = json.loads(invoke("log", "list", "--limit", 2, "--format", "json", *before).stdout)
        pages.append([item["reference"] for item in page["decisions"]])
        before = ["--before", page["next"]]
    assert (pages, page["next"]) == ([["4", "3"], ["2", "1"], ["0"]], None)


def test_references_stay_text_in_exports(log, record, invoke, tmp_path):
    references = ["=1+1", "<script>", "@SUM(A1)", "-2+3", 'a";=1+1', "Ø 水"]
    stored = [record(reference) for reference in references]
    assert invoke("log", "export", "-o", "log.csv").exit_code == 0
    with (tmp_path / "log.csv").open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    safe = ["'=1+1", "<script>", "'@SUM(A1)", "'-2+3", 'a";=1+1', "Ø 水"]
    assert [row["reference"] for row in rows] == safe
    assert (rows[0]["size"], rows[0]["required_torque"]) == ("180", "752.0625")
    invoke("log", "export", "-o", "log.jsonl")
    lines = (tmp_path / "log.jsonl").read_text(encoding="utf-8").splitlines()
    for line, decision in zip(lines, stored, strict=True):
        assert json.loads(line).items() >= decision.items()
    assert "<script>" not in invoke("explain", stored[1]["id"], "--format", "markdown").stdout
    assert "<script>" not in invoke("log", "list", "--format", "markdown").stdout
