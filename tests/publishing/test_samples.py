"""A log with each kind of entry about the rules, and a journal. Never remake either."""

import shutil
from datetime import date
from pathlib import Path

from kb.diagnostics import Problems
from kb.folder import JOURNAL, read_folder
from tests.web.visitors import Site

TESTS = Path(__file__).parents[1]
HEAD = "13:b67ee42ad52345e9124cb7973137a644e8942d0049b209b6d55a83e294e57ddf"


def test_the_log_verifies_replays_and_still_governs(tmp_path, invoke):
    database = shutil.copy(TESTS / "log/rule-entries-1.sqlite", tmp_path / "log.sqlite")
    assert "13 entries is intact" in invoke("log", "verify", "--head", HEAD).stdout
    assert "1 of 1 decisions match" in invoke("log", "replay").stdout
    assert invoke("log", "export", "-o", "all.jsonl").exit_code == 0
    assert len((tmp_path / "all.jsonl").read_text("utf-8").splitlines()) == 1

    with Site(database, shutil.copytree(TESTS / "authoring/small", tmp_path / "rules")) as site:
        log, visitor = site.service.log, site.visitor("audit")
        timeline = log.timeline()

        def ratings(version):
            rows = log.rule_files(version)["demo/sizes.csv"].splitlines()[2:]
            return [int(row.split(",")[1]) for row in rows]

        assert ratings(site.service.rules.engine.book.version) == [105, 200, 410, 800]
        assert ratings(timeline.version_on(date(2999, 12, 31))) == [105, 210, 410, 800]
        assert timeline.needs_approval
        assert [entry["reason"] for entry in timeline.proposals] == ["Still waiting"]
        links = visitor.get("/rules/history").links("/rules/history/")
        assert [visitor.get(link).status for link in links] == [200] * 6


def test_the_journal_is_read(tmp_path):
    shutil.copy(TESTS / "publishing/journal-1.json", tmp_path / JOURNAL)
    (tmp_path / "demo").mkdir()
    (tmp_path / "demo/changed.csv").write_text("size\n10\n")
    (tmp_path / "demo/removed.csv").write_text("size\n40\n")
    assert read_folder(tmp_path, Problems()) == {
        "demo/changed.csv": "size\n20\n",
        "demo/added.csv": "size\n30\n",
    }
