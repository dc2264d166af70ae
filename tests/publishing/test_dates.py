"""Publishing for a later day, and selecting on another day's rules."""

import json
from datetime import date

import pytest

from tests.duties import as_options
from tests.publishing.books import (
    DUTY,
    PRINTED,
    act,
    day,
    edit_by_hand,
    in_folder,
    on_day,
    publish,
    served,
)
from torquetrace import InputError, Selector
from torquetrace.log import timeline


def advance(monkeypatch, days):
    later = date.fromisoformat(day(days))
    monkeypatch.setattr(timeline, "today", lambda: later)


def test_a_scheduled_version_takes_effect_everywhere_on_its_day(site, other, anna, monkeypatch):
    assert f"takes effect on {day(10)}" in publish(anna, start=day(10), M=1.8).text
    advance(monkeypatch, 9)
    assert served(site) == served(other) == PRINTED
    advance(monkeypatch, 10)
    assert served(site) == served(other) == in_folder(other.rules) == (1.8, 2.5)
    assert f"took effect on {day(10)}" in anna.get("/rules/history").text


def test_it_keeps_what_is_published_before_its_day_and_who_made_each(site, anna):
    publish(anna, "Next year", day(10), M=1.8)
    publish(site.visitor("edit", "ben"), "Urgent", S=2.6)
    assert served(site) == on_day(site, 9) == (1.75, 2.6) and on_day(site, 10) == (1.8, 2.6)
    assert len(anna.get("/rules/history").links("/rules/history/")) == 2
    record = site.service.log.rule_files(site.service.log.publications()[0]["rules_version"])
    signatures = [line for line in record["hrc/printed.lock.yaml"].split("\n") if '"by"' in line]
    found = (json.loads(line[line.index("{") :]) for line in signatures)
    assert {(each["by"], each["why"]) for each in found} == {
        ("anna", "Next year"),
        ("ben", "Urgent"),
    }


def test_a_clash_with_a_scheduled_change_is_refused_until_that_is_withdrawn(site, anna):
    scheduled = publish(anna, "Next year", day(10), M=1.8)
    refusal = publish(anna, M=1.9)
    assert refusal.status == 409 and f"scheduled for {day(10)}" in refusal.text
    assert act(anna, scheduled, "/withdraw", reason=" ").status == 422
    withdrawn = act(anna, scheduled, "/withdraw", reason="Overtaken")
    assert "withdrawn by anna" in withdrawn.text
    assert act(anna, scheduled, "/withdraw", reason="Again").status == 409
    anna.publish()
    assert on_day(site, 10) == (1.9, 2.5)
    assert "yours is '1.8' and theirs is '1.9'" in act(anna, withdrawn, "/reopen").text


@pytest.mark.parametrize("days", [(10, 20), (20, 10), (10, 10)])
def test_two_scheduled_changes_add_up_and_part_again(site, anna, days):
    first = publish(anna, "First", day(days[0]), M=1.8)
    publish(anna, "Second", day(days[1]), S=2.6)
    assert (on_day(site, 9), on_day(site, 20)) == (PRINTED, (1.8, 2.6))
    assert on_day(site, 10) == (1.8 if days[0] == 10 else 1.75, 2.6 if days[1] == 10 else 2.5)
    act(anna, first, "/withdraw", reason="Not yet")
    assert on_day(site, 20) == (1.75, 2.6)


@pytest.mark.parametrize(("start", "cause"), [(day(-1), "has passed"), ("1.1.27", "not a date")])
def test_a_bad_day_is_named_and_the_draft_kept(site, anna, start, cause):
    refusal = publish(anna, start=start, M=1.8)
    assert refusal.status == 422 and cause in refusal.text and "draft is kept" in refusal.text


def test_every_door_selects_as_of_a_day_and_says_so(site, anna, invoke, tmp_path):
    publish(anna, S=2.6)
    publish(anna, start=day(10), M=1.8)
    words, rules = f"the rules in force on {day(10)}", ("--rules", site.rules)
    api = anna.client
    api.headers["Authorization"] = f"Bearer {site.tokens['anna']}"

    def factor(as_of, **changes):
        body = {"duty": DUTY | changes, "as_of": as_of}
        record = api.post("/v1/selections", json=body).json()
        assert record["request"].get("as_of") == as_of
        return record["results"][0]["service_factor"], "todays_rules_version" in record

    assert [factor(as_of) for as_of in (None, day(9), day(10))] == [
        (1.75, False),
        (1.75, False),
        (1.8, True),
    ]
    assert factor(day(-1), load_class="S") == (2.5, True)
    assert api.post("/v1/selections", json={"duty": DUTY, "as_of": "soon"}).status_code == 422

    page = anna.select(DUTY, as_of=day(10))
    assert words in page.text and page.marked == ["1.8"] and "have changed since" not in page.text
    assert anna.get(page.links("from=")[0]).forms["/"]["as_of"] == day(10)
    for options in ((), ("--no-record",)):
        told = invoke("select", *as_options(DUTY), *rules, "--as-of", day(10), *options).stdout
        assert words in told and "180 Nm" in told
    (tmp_path / "list.csv").write_text("tag,torque,speed,load_class\nP1,100,1500,M\n")
    told = invoke("batch", "list.csv", "-o", "out.jsonl", *rules, "--as-of", day(10)).stdout
    assert words in told and day(10) in (tmp_path / "out.jsonl").read_text("utf-8")
    decision = Selector(site.rules).select(DUTY, as_of=date.fromisoformat(day(10)))
    assert words in decision.to_text()
    assert invoke("log", "replay").exit_code == invoke("log", "verify").exit_code == 0


def test_with_nothing_published_the_answer_says_that_no_other_rules_are_known(folder, tmp_path):
    selector = Selector(folder)
    assert "knew no other rules" in selector.select(DUTY, as_of="2020-01-01").to_text()
    assert not (tmp_path / "log.sqlite").exists()
    with pytest.raises(InputError, match="as_of: '2020-13-01' is not a date"):
        selector.select(DUTY, as_of="2020-13-01")


def test_a_command_takes_up_a_version_that_came_due_with_no_server(
    site, other_folder, anna, invoke, monkeypatch
):
    publish(anna, start=day(10), M=1.8)
    advance(monkeypatch, 10)
    assert "180 Nm" in invoke("select", *as_options(DUTY), "--rules", site.rules).stdout
    # Nothing was published from this one, which may be kept for comparison.
    assert "175 Nm" in invoke("select", *as_options(DUTY), "--rules", other_folder).stdout
    assert (in_folder(site.rules), in_folder(other_folder)) == ((1.8, 2.5), PRINTED)


def test_unpublished_edits_are_not_put_off_by_a_scheduled_change(site, anna):
    publish(anna, M=1.8)
    edit_by_hand(site.rules, S=2.6)
    served(site)
    assert publish(anna, start=day(10), M=1.9).status == 409
    assert served(site) == (1.8, 2.6)
