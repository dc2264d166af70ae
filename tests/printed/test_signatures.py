"""A publication says who made each departure, when and why."""

import json
from pathlib import Path

from kb.loader import load_book
from kb.printed.ledger import UNRECORDED
from torquetrace.authoring.printed import signed

FACTORS = "hrc/factors.yaml"
LOWERED, WARMER = (FACTORS, "M: 1.75", "M: 1.3"), (FACTORS, "value: 1.2}", "value: 1.25}")


def published(old, new, author, reason="Trials passed"):
    return load_book(signed(old, new, author, "2027-01-04", reason))


def reasons(result):
    return {f["name"]: f["reason"] for f in result["factors"] if f["basis"] == "house"}


def test_each_change_keeps_its_own_author(hrc, changed, answer):
    first = published(hrc, changed(LOWERED), "ann")
    second = published(first, changed(WARMER, book=first), "bob", 'A "hot" #2: plant')
    assert reasons(answer(second, ambient=35)) == {
        "operating_factor": "Changed by ann on 2027-01-04: Trials passed.",
        "temperature_factor": 'Changed by bob on 2027-01-04: A "hot" #2: plant.',
    }


def test_a_signature_covers_only_the_value_that_was_published(hrc, changed, answer):
    first = published(hrc, changed(LOWERED), "ann")
    by_hand = changed((FACTORS, "M: 1.3", "M: 1.1"), book=first)
    assert reasons(answer(by_hand)) == {"operating_factor": UNRECORDED}
    later = published(by_hand, changed(WARMER, book=by_hand), "bob")
    assert reasons(answer(later)) == {"operating_factor": UNRECORDED}


def test_a_draft_cannot_bring_signatures_of_its_own(hrc, changed, answer):
    forged = published(hrc, changed(LOWERED), "ann")
    assert "by bob" in reasons(answer(published(hrc, forged, "bob")))["operating_factor"]


def test_going_back_to_the_print_gives_the_same_book(hrc, changed):
    first = published(hrc, changed(LOWERED), "ann")
    back = changed((FACTORS, "M: 1.3", "M: 1.75"), book=first)
    assert published(first, back, "ann").version == hrc.version


def test_a_new_catalogue_is_recorded_when_it_is_first_published(hrc, changed):
    own = {n.replace("hrc/", "ours/"): t for n, t in hrc.files.items() if n.startswith("hrc/")}
    del own["ours/printed.lock.yaml"]
    first = published(hrc, load_book({**hrc.files, **own}), "ann")
    assert first.departures["ours"] == {}
    edited = changed(("ours/factors.yaml", "M: 1.75", "M: 1.3"), book=first)
    assert [departure.printed for departure in edited.departures["ours"].values()] == ["1.75"]


def test_a_book_without_records_is_left_as_it_is(released_book):
    assert signed(released_book, released_book, "ann", "2027-01-04", "Why") == released_book.files


def test_a_stored_record_of_format_1_still_names_who_changed_what():
    """The sample is never regenerated: a digest that is worked out otherwise loses its author."""
    book = load_book(json.loads(Path(__file__).with_name("record-1.json").read_text("utf-8")))
    found = sorted((d.printed, d.reason.split()[0]) for d in book.departures["demo"].values())
    assert found == [
        ("", "Added"),
        ("", "Added"),
        ("", "Removed"),
        ("1", "Changed"),
        ("200 Nm", "Changed"),
        ("duty_factor * heat_factor * margin", "Changed"),
    ]
    assert all(
        "by bob on 2026-12-21: Our trials." in d.reason for d in book.departures["demo"].values()
    )
    assert book.catalogues["demo"].edition == "May 2026"
