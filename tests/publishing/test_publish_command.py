"""`rules publish`."""

import pytest

from kb.loader import load_book
from tests.publishing.books import (
    FILE,
    PRINTED,
    day,
    edit_by_hand,
    in_folder,
    on_day,
    publish,
    served,
)


@pytest.fixture
def command(site, anna, invoke):
    """The small book is in force, with one factor changed."""
    publish(anna, S=2.6)

    def command(*options, folder=site.rules, reason="By hand"):
        return invoke("rules", "publish", "--reason", reason, "--rules", folder, *options)

    return command


def test_the_first_change_is_counted_from_the_shipped_book(rules_copy, invoke):
    asked = "rules", "publish", "--reason", "Ours", "--rules", rules_copy
    assert "holds no changes" in invoke(*asked).stdout
    edit_by_hand(rules_copy, S=2.6)
    told = invoke(*asked, "--despite-cases").stdout
    assert "1 change" in told and "2.5 -> 2.6" in told and "is published" in told
    assert '"why": "Ours' in (rules_copy / "hrc/printed.lock.yaml").read_text("utf-8")


def test_it_makes_the_checks_of_the_page(site, command, edit):
    edit_by_hand(site.rules, M=2.25)
    assert "2.25" in command("--dry-run").stdout
    refused = command()
    assert refused.exit_code == 1 and "--despite-cases" in refused.stderr
    assert "say why" in command(reason=" ").stderr
    assert "has passed" in command("--from", day(-1)).stderr
    edit(site.rules / FILE, "S: 2.6}", "S: much}")
    assert command("--despite-cases").exit_code == 2
    assert len(site.service.log.publications()) == 1
    edit(site.rules / FILE, "S: much}", "S: 2.6}")
    assert command("--despite-cases").exit_code == 0
    assert site.service.log.publications()[0]["reason"] == "By hand (published with 1 failing case)"


def test_from_a_later_day_the_folder_returns_to_the_rules_in_force(site, command):
    edit_by_hand(site.rules, M=1.8)
    assert f"takes effect on {day(10)}" in command("--from", day(10)).stdout
    assert served(site) == in_folder(site.rules) == (1.75, 2.6)
    assert on_day(site, 10) == (1.8, 2.6)


def test_a_folder_that_missed_a_publication_does_not_undo_it(site, other_folder, command):
    edit_by_hand(other_folder, M=1.8)
    assert "They are kept" in command(folder=other_folder).stdout
    assert served(site) == in_folder(other_folder) == (1.8, 2.6)


def test_one_that_changed_the_same_cell_is_refused(other_folder, command):
    edit_by_hand(other_folder, S=2.7)
    assert "yours is '2.7' and theirs is '2.6'" in command(folder=other_folder).stderr


def test_a_change_is_undone_by_hand_where_it_was_published(site, command):
    edit_by_hand(site.rules, S=2.5)
    assert "2.6 -> 2.5" in command().stdout
    assert on_day(site, 0) == PRINTED


def test_an_edition_is_entered_published_and_logged(site, command, invoke):
    edit_by_hand(site.rules, M=1.8)
    asked = "hrc", "March 2027", "--reason", "New print", "--rules", site.rules
    told = " ".join(invoke("rules", "edition", *asked).stdout.split())
    assert "Now printed Operating factor, motor or turbine, M: 1.75 → 1.8 Still house" in told
    reason = site.service.log.publications()[0]["reason"]
    assert reason == "New print (enters as printed: HRC, March 2027)"
    book = load_book(site.rules)
    assert [departure.printed for departure in book.departures["hrc"].values()] == ["2.5"]
