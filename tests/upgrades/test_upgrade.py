"""What an upgrade makes of a copy: its files, its records, and whether another one waits."""

from dataclasses import replace

import pytest

from engine.decision import Engine
from kb.loader import load_book
from kb.printed.record import read_records, texts_in
from tests.upgrades.copies import FACTORS, SIZES, changed, earlier_copy, small
from torquetrace.app.upgrading import upgrade_of
from torquetrace.authoring.merging import merge_books
from torquetrace.authoring.printed import signed, with_records
from torquetrace.authoring.upgrades.origin import first_release, is_waiting

HOUSE = (FACTORS, "M: 1.75,", "M: 1.3,")


def departures(files):
    found = load_book(files).departures.values()
    return [departure for folder in found for departure in folder.values()]


def test_the_archive_holds_the_first_release():
    version = "952309f7911b23929a8835fab0058140f25e71c94540fcbb21394c3e3aafac98"
    assert load_book(first_release()).version == version


def test_an_unedited_copy_becomes_the_shipped_book(book):
    assert upgrade_of(first_release()) == (book.files, [])
    assert upgrade_of(earlier_copy()) == (small(book.files), [])
    assert upgrade_of(book.files) is None


def test_edits_to_the_first_release_become_house_values():
    mine = changed(small(first_release()), HOUSE, (SIZES, "\n150,", "\n# Our stock size\n150,"))
    files, _ = upgrade_of(mine)
    [departure] = departures(files)
    assert (departure.basis, departure.printed) == ("house", "1.75")
    assert "\n# Our stock size\n150," in files[SIZES] and not is_waiting(files)
    assert read_records(files)["hrc"].last_written["factors.yaml"] == files[FACTORS]
    duty = {"torque": 100, "speed": 1500, "load_class": "M", "highest_speed": 3000}
    assert Engine(load_book(files)).decide(duty).record()["results"][0]["service_factor"] == 1.3


def test_who_made_a_change_and_why_is_kept():
    old = load_book(earlier_copy())
    mine = signed(old, load_book(changed(old.files, HOUSE)), "ann", "2027-01-04", "Trials")
    files, clashes = upgrade_of(mine)
    [departure] = departures(files)
    assert "Changed by ann on 2027-01-04: Trials." in departure.reason and not clashes
    assert "M: 1.3, S: 2.5}" in files[FACTORS]


@pytest.mark.parametrize(("keep", "factor"), [("mine", "2.4"), ("shipped", "2.5")])
def test_corrections_go_into_an_entered_edition_and_are_no_house_values(keep, factor):
    mine = changed(earlier_copy(), HOUSE, (FACTORS, "S: 2.6}", "S: 2.4}"))
    record = replace(read_records(mine)["hrc"], entered=texts_in(mine, "hrc"))
    files, [clash] = upgrade_of(with_records(mine, {"hrc": record}), keep)
    assert f"M: 1.3, S: {factor}}}" in files[FACTORS] and "S: 3.5}" in files[FACTORS]
    assert "it was '2.6'; yours is '2.4' and theirs is '2.5'" in clash
    assert departures(files) == [] and not is_waiting(files)


@pytest.mark.parametrize("copy", [lambda: small(first_release()), earlier_copy])
def test_own_catalogues_stay_and_deleted_ones_stay_away(copy):
    mine = copy()
    # It is a copy of a shipped folder, with that folder's record if there is one.
    own = {f"ours/{name[4:]}": text for name, text in mine.items() if name.startswith("hrc/")}
    own = changed(own, ("ours/catalogue.yaml", "name: HRC", "name: Ours"))
    files, _ = upgrade_of(mine | own)
    assert {name: text for name, text in files.items() if name.startswith("ours/")} == own
    assert set(load_book(files).catalogues) == {"hrc", "ours"} and not is_waiting(files)


def test_a_catalogue_that_is_newly_shipped_is_added_unless_its_name_is_taken(book):
    mine = small(book.files)
    shared = replace(read_records(mine)["common"], beside=("fd-c", "flex", "hrc", "stemflex"))
    mine = with_records(mine, {"common": shared})
    assert set(load_book(upgrade_of(mine).files).catalogues) == {"hrc", "pex"}
    assert upgrade_of(mine | {"pex/catalogue.yaml": "format: 1\n"}) is None


def test_an_upgrade_can_be_undone_after_a_later_edit():
    before = small(first_release())
    after = upgrade_of(before).files
    assert merge_books(after, changed(after, HOUSE), before) == (changed(before, HOUSE), [])
