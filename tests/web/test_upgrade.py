"""From the notice that an upgrade is waiting to its publication."""

from playwright.sync_api import expect

from tests.servers import running_server, wait_until
from tests.upgrades.copies import FACTORS, changed, earlier_copy, files_in, saved
from tests.web.test_layout import follow, look, press
from tests.web.visitors import FACTOR, Site

WAITING = "An upgrade is waiting."


def test_an_editor_settles_a_clash_and_publishes_the_upgrade(tmp_path, open_page):
    rules = saved(changed(earlier_copy(), (FACTORS, "S: 2.6}", "S: 2.4}")), tmp_path / "rules")
    with running_server(tmp_path, rules=rules) as server:
        page = open_page(server)
        assert wait_until(lambda: server.events("upgrade_waiting"), "the notice in the log")
        page.goto("/rules")
        look(page, "upgrade-notice")
        follow(page, "See the upgrade")
        expect(page.get_by_text("yours is '2.4' and theirs is '2.5'")).to_be_visible()
        look(page, "upgrade")
        page.get_by_label("Keep the shipped version").check()
        press(page, "Take the upgrade into your draft")
        expect(page.get_by_role("heading", name="2.4 → 2.5")).to_be_visible()
        assert "S: 2.4}" in files_in(rules)[FACTORS]
        page.get_by_label("Reason").fill("Upgrade")
        press(page, "Publish")
        expect(page.get_by_text(WAITING)).to_have_count(0)
        assert "S: 2.5}" in files_in(rules)[FACTORS] and "S: 3.5}" in files_in(rules)[FACTORS]


def test_the_upgrade_joins_a_draft_but_only_the_one_that_was_seen(tmp_path):
    with Site(tmp_path / "log.sqlite", saved(earlier_copy(), tmp_path / "rules")) as site:
        seen = site.visitor("select").get("/rules")
        assert WAITING in seen.text and not seen.links("/rules/upgrade")
        editor = site.visitor("edit")
        outdated = editor.get("/rules/upgrade")
        editor.edit("hrc/operating_factor", {FACTOR: "1.8"})
        refusal = editor.send(outdated, "/rules/upgrade")
        assert refusal.status == 409 and "None of your edits clashes" in refusal.text
        assert editor.send(refusal, "/rules/upgrade", {"keep": ""}).status == 422
        draft = editor.send(refusal, "/rules/upgrade")
        assert "1.75 → 1.8" in draft.text and "2.6 → 2.5" in draft.text
        assert "The upgrade is in your draft" in editor.get("/rules/upgrade").text


def test_a_book_that_is_up_to_date_is_left_in_peace(site):
    editor = site.visitor("edit")
    assert WAITING not in editor.get("/rules").text
    assert "up to date" in editor.get("/rules/upgrade").text
