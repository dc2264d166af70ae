"""From `serve` with no options to next year's edition, in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.duties import HRC_EXAMPLE, as_options
from tests.publishing.books import day
from tests.servers import client_of, running_server, wait_until
from tests.service.assistant import assistant_of
from tests.web.visitors import FACTOR
from torquetrace import Selector


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def publish_factor(page, factor, reason, start=""):
    page.goto("/rules/edit/hrc/operating_factor")
    page.get_by_label(FACTOR).fill(factor)
    page.get_by_label(FACTOR).press("Enter")
    page.wait_for_url("**saved=yes*")
    page.goto("/rules/draft")
    page.get_by_label("Reason").fill(reason)
    page.get_by_label("Takes effect on").fill(start)
    page.get_by_label("Publish with").check()
    press(page, "Publish")


def test_next_years_edition_takes_effect_on_its_date(tmp_path, open_page):
    with running_server(tmp_path) as server:
        page = open_page(server)
        page.goto("/rules")
        press(page, "Make an editable copy")
        publish_factor(page, "2.25", "Next year's edition", day(200))
        expect(page.get_by_role("status")).to_contain_text(f"takes effect on {day(200)}")

        # 286.5 Nm × 1.5 × 1.75 = 752 Nm fits the 950 Nm of size 180; with 2.25 it is 967 Nm.
        for as_of, size in (("", "HRC 180"), (day(200), "HRC 230")):
            page.goto("/")
            page.get_by_role("main").get_by_role("link", name="HRC").click()
            page.get_by_text("Another day's rules").click()
            page.get_by_label("Rules in force on").fill(as_of)
            press(page, "Select")
            expect(page.get_by_role("region", name="Verdict")).to_contain_text(size)
        expect(page.get_by_role("main")).to_contain_text(f"the rules in force on {day(200)}")
        with assistant_of(server) as assistant:
            told, _ = assistant.ask(
                "select_coupling", duty=HRC_EXAMPLE, catalogues=["hrc"], as_of=day(200)
            )
        for words in ("HRC 230", day(200), "Next year's edition"):
            assert words in told


@pytest.mark.long
def test_the_editable_copy_serves_every_worker_a_restart_and_commands(tmp_path, open_page, invoke):
    with running_server(tmp_path, workers=2) as server:
        page = open_page(server)
        page.goto("/rules")
        press(page, "Make an editable copy")
        publish_factor(page, "2.25", "Heavier")
        wait_until(lambda: len(server.events("rules_loaded")) == 2, "both workers")
    version = Selector(tmp_path / "log-rules").rules_version
    with running_server(tmp_path) as server, client_of(server) as api:
        assert api.get("/healthz").json()["rules_version"] == version == Selector().rules_version
        assert "read-only" not in api.get("/rules").text
    told = invoke("select", *as_options(HRC_EXAMPLE), "--catalogue", "hrc", "--no-record").stdout
    assert "HRC 230" in told
