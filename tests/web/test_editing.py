"""Drafts: changing tables, publishing, falling behind, and going back."""

from difflib import ndiff
from io import BytesIO

import openpyxl
import pytest

from kb.printed.record import is_record
from tests.web.visitors import FACTOR, Site, small_book
from torquetrace.authoring.drafts.store import Draft, Drafts
from torquetrace.base.errors import ConflictError, LogUnavailableError

FACTORS, SIZES = "hrc/operating_factor", "hrc/sizes.csv"
HEAVY = "motor or turbine, Load class S"


def changes(before, after):
    """Every line that was removed or added, with its spaces evened out."""
    lines = (
        line
        for name in sorted(before | after)
        if before[name] != after[name] and not is_record(name)
        for line in ndiff(before[name].decode().splitlines(), after[name].decode().splitlines())
    )
    return [" ".join(line.split()) for line in lines if line[0] in "+-"]


def test_the_shipped_book_is_read_only_and_says_how_to_get_a_copy(shipped):
    visitor = shipped.visitor("edit")
    assert "torquetrace rules init" in visitor.get("/rules").text
    assert visitor.get("/rules/tables/hrc").links("/rules/edit") == []
    refusal = visitor.get(f"/rules/edit/{FACTORS}")
    assert refusal.status == 409 and "rules init" in refusal.text


def test_every_table_can_be_sent_back_unchanged(site):
    visitor = site.visitor("edit")
    pages = (visitor.get(f"/rules/tables/{folder}") for folder in ("hrc", "common"))
    links = [link for page in pages for link in page.links("/rules/edit/")]
    assert len(links) > 15
    for link in links:
        assert "there is no draft" in visitor.send(visitor.get(link), link).text, link


def test_rows_are_added_and_removed_with_the_smallest_diff(site):
    visitor, before = site.visitor("edit"), site.files()
    machine = {"id": "chemical/kneaders", "group": "Chemical industry", "name": "Kneaders"}
    new_row = {f"new-{key}": text for key, text in (machine | {"load_class": "S"}).items()}
    visitor.edit("common/machines.csv", new_row | {"position": "after chemical/mixers"})
    visitor.edit("hrc/temperature_factor", {"Remove over 60 °C, below 80 °C": "on"})
    assert site.files() == before
    assert "is published" in visitor.publish().text
    assert changes(before, site.files()) == [
        "+ chemical/kneaders,Chemical industry,Kneaders,S",
        "- - {above: 60 °C, below: 80 °C, value: 1.8}",
    ]
    assert b"Mixers,M\nchemical/kneaders" in site.files()["common/machines.csv"]
    duty = {"power": "45", "speed": "1500", "machine": "chemical/kneaders"}
    assert visitor.select(duty).marked == ["2.5"]


def test_an_edit_that_cannot_be_written_keeps_what_was_typed(site):
    typed = {"180, Nominal torque": "1,330", "150, Weight": "7.2", "New row, Size": "320"}
    page = site.visitor("edit").edit(SIZES, typed)
    assert page.status == 422 and "Nothing was saved" in page.text and "two ways" in page.text
    form = page.forms[f"/rules/edit/{SIZES}"]
    assert {label: form[page.names[label]] for label in typed} == typed


def test_a_form_from_another_window_changes_only_its_own_cells(site):
    visitor, path = site.visitor("edit"), f"/rules/edit/{FACTORS}"
    earlier = visitor.get(path)
    visitor.edit(FACTORS, {FACTOR: "1.8"})
    page = visitor.send(earlier, path, {HEAVY: "2.6"})
    assert [page.forms[path][page.names[label]] for label in (FACTOR, HEAVY)] == ["1.8", "2.6"]
    clash = visitor.send(earlier, path, {FACTOR: "1.9"})
    assert clash.status == 422 and "changed to '1.8' meanwhile" in clash.text
    visitor.send(clash, path)
    assert "1.75 → 1.9" in visitor.get("/rules/draft").text


def test_publishing_needs_a_sound_draft_a_reason_and_a_word_on_failing_cases(site):
    visitor, before = site.visitor("edit"), site.files()
    visitor.edit(FACTORS, {FACTOR: "2.25"})
    reviewed, action = visitor.get("/rules/draft"), "/rules/draft/publish"
    assert "Say why" in visitor.publish(" ", despite_cases="on").text
    assert "Mend the cases" in visitor.publish().text

    visitor.edit(FACTORS, {HEAVY: "high"})
    fields = {"reason": "New edition", "despite_cases": "on"}
    assert "changed since you looked" in visitor.send(reviewed, action, fields).text
    broken = visitor.get("/rules/draft")
    assert action not in broken.forms
    forced = visitor.send(reviewed, action, fields | broken.forms["/rules/draft/discard"])
    assert "mend them first" in forced.text
    assert site.files() == before and site.service.log.publications() == []

    visitor.edit(FACTORS, {HEAVY: "2.5"})
    visitor.publish(**fields)
    [entry] = site.service.log.publications()
    assert entry["user"] == "edit-desk"
    assert entry["reason"] == "New edition (published with 1 failing case)"


def test_nothing_is_written_if_the_publication_cannot_be_logged(site, monkeypatch):
    def fail(*_):
        raise LogUnavailableError("the disk is full")

    visitor, before = site.visitor("edit"), site.files()
    visitor.edit(FACTORS, {HEAVY: "2.6"})
    visitor.edit(SIZES, {"150, Weight": "7.2"})
    monkeypatch.setattr(site.service.log, "publish", fail)
    assert visitor.publish().status == 503 and site.files() == before
    assert "2.5 → 2.6" in visitor.get("/rules/draft").text


def test_a_stale_draft_is_refused_kept_and_brought_up_to_date(tmp_path, database_url):
    rules = small_book(tmp_path)
    with Site(database_url, rules) as site, Site(database_url, rules) as other_worker:
        late, early = site.visitor("edit", "late"), other_worker.visitor("edit", "early")
        late.edit(FACTORS, {HEAVY: "2.6"})
        late.edit(SIZES, {"150, Weight": "7.2", "180, Weight": "17"})
        reviewed = late.get("/rules/draft")
        early.edit(FACTORS, {FACTOR: "1.8"})
        early.edit(SIZES, {"150, Weight": "7.3"})
        early.publish()
        published = site.files()

        refusal = late.send(reviewed, "/rules/draft/publish", {"reason": "Late"})
        assert refusal.status == 409 and "your draft is kept" in refusal.text
        assert "yours is '7.2' and theirs is '7.3'" in refusal.text and site.files() == published
        assert "2.5 → 2.6" in late.send(refusal, "/rules/draft/update").text
        late.publish()
        files = site.files()
        assert b"M: 1.8," in files["hrc/factors.yaml"] and b"S: 2.6}" in files["hrc/factors.yaml"]
        assert b",7.2," in files[SIZES] and b",17," in files[SIZES]


def test_bringing_a_draft_up_to_date_carries_rows_and_names_what_it_cannot(site):
    late, early = site.visitor("edit", "late"), site.visitor("edit", "early")
    bands, hottest = "hrc/temperature_factor", "over 60 °C, below 80 °C"
    late.edit(bands, {f"{hottest}, Temperature factor": "1.9"})
    late.edit(SIZES, {"Remove 70": "on", "Remove 90": "on", "New row, Size": "320"})
    early.edit(bands, {f"Remove {hottest}": "on"})
    early.edit(SIZES, {"90, Weight": "1.2", "150, Weight": "7.3"})
    early.publish()
    stale = late.get("/rules/draft")
    assert "cannot be kept (value: '1.8' to '1.9')" in stale.text
    assert "90: you removed the row, and they changed it" in stale.text
    late.send(stale, "/rules/draft/update")
    files = Drafts(site.service.log.database, "late").load().files
    sizes = [line.partition(",")[0] for line in files[SIZES].splitlines()[1:]]
    assert sizes == ["110", "130", "150", "180", "230", "280", "320"] and ",7.3," in files[SIZES]
    assert "80 °C" not in files["hrc/factors.yaml"]


def test_a_draft_saved_twice_at_once_loses_neither_silently(site):
    book, drafts = site.service.rules.engine.book, Drafts(site.service.log.database, "desk")
    first, second = (Draft.on(book).holding({"a.csv": text}) for text in "12")
    drafts.save(first)
    with pytest.raises(ConflictError):
        drafts.save(second)
    loaded = drafts.load()
    drafts.save(loaded.holding({"a.csv": "3"}))
    with pytest.raises(ConflictError):
        drafts.save(loaded.holding({"a.csv": "4"}))
    assert drafts.load().files == {"a.csv": "3"}


def test_history_shows_the_diff_and_restores_byte_for_byte(site):
    visitor, before = site.visitor("edit"), site.files()
    visitor.edit(FACTORS, {HEAVY: "2.6"})
    visitor.publish("Heavier")
    entry = visitor.get(visitor.get("/rules/history").links("/rules/history/")[0])
    assert "load class S: 2.5 → 2.6" in entry.text and "Reason Heavier" in entry.text
    restore = entry, "/rules/history/restore"
    version = {"version": site.service.log.publications()[0]["previous_version"]}

    visitor.edit(SIZES, {"150, Weight": "7.2"})
    assert "would replace your draft" in visitor.send(*restore, version).text
    visitor.send(visitor.get("/rules/draft"), "/rules/draft/discard")
    assert "2.6 → 2.5" in visitor.send(*restore, version).text
    visitor.publish("Back again")
    assert all(text == before[name] or is_record(name) for name, text in site.files().items())
    assert [entry["reason"] for entry in site.service.log.publications()] == [
        "Back again",
        "Heavier",
    ]


def test_a_changed_workbook_joins_the_draft(site):
    visitor, before = site.visitor("edit"), site.files()

    def upload(content):
        files = {"workbook": ("rules.xlsx", content)}
        return visitor.send(visitor.get("/rules"), "/rules/workbook", files=files)

    workbook = openpyxl.load_workbook(BytesIO(visitor.client.get("/rules/workbook").content))
    sheet = next(sheet for sheet in workbook if sheet.title.lower().endswith("sizes"))
    [cell] = (cell for row in sheet.iter_rows() for cell in row if str(cell.value) == "950")
    cell.value = 960
    workbook.save(saved := BytesIO())
    visitor.edit(FACTORS, {HEAVY: "2.6"})
    assert upload(b"not a workbook").status == 422
    review = upload(saved.getvalue())
    assert "950 Nm → 960 Nm" in review.text and "2.5 → 2.6" in review.text
    visitor.publish()
    assert len(changes(before, site.files())) == 4
