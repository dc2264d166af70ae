"""A second person's approval, and undoing one change."""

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
from tests.servers import client_of, create_token, running_server
from tests.web.visitors import Site
from torquetrace.app.application import Caller
from torquetrace.app.approving import set_approval
from torquetrace.base.users import local_user
from torquetrace.log.store import DecisionLog


@pytest.fixture
def ben(site):
    """Approval is required from here on."""
    set_approval(Caller(site.service.application, local_user()), site.rules, needed=True)
    return site.visitor("edit", "ben")


def logged(site):
    return [(entry["kind"], entry["user"]) for entry in site.service.log.timeline().entries[1:]]


def test_a_change_waits_for_another_person_and_both_are_logged(site, other, anna, ben):
    own = publish(anna, "Higher", M=1.8)
    assert "another person" in own.text and served(site) == PRINTED
    shown = ben.get(ben.get("/rules").links("/rules/history/")[0])
    assert "1.75 → 1.8" in shown.text and "Example duty" in shown.text
    approval = f"{own.url.path}/approve"
    by_author = anna.client.post(approval, data=shown.forms[approval] | own.forms["/sign-out"])
    assert by_author.status_code == 409 and served(site) == PRINTED

    assert "Author anna Approved by ben" in act(ben, shown, "/approve").text
    assert served(site) == served(other) == in_folder(site.rules) == (1.8, 2.5)
    assert b'"by": "anna"' in site.files()["hrc/printed.lock.yaml"]
    assert act(ben, shown, "/approve").status == 409
    assert logged(site) == [("proposal", "anna"), ("publication", "ben")]
    assert ben.get(f"/decisions/{own.url.path[-32:]}").status == 404


def test_a_rejected_change_can_be_drafted_again(site, anna, ben):
    address = publish(anna, M=1.8).url.path
    assert "rejected by ben" in act(ben, ben.get(address), "/reject", reason="Too low").text
    assert "1.75 → 1.8" in act(anna, anna.get(address), "/reopen").text
    assert served(site) == PRINTED and logged(site)[-1] == ("rejection", "ben")


def test_an_approver_sees_what_a_proposal_makes_of_later_rules(site, anna, ben):
    addresses = [publish(anna, **one).url.path for one in ({"M": 1.8}, {"S": 2.6}, {"M": 1.9})]
    first, seen_early, _ = map(ben.get, addresses)
    act(ben, first, "/approve")
    again = act(ben, seen_early, "/approve")
    assert again.status == 409 and "review the proposal again" in again.text
    act(ben, again, "/approve")
    clashing = ben.get(addresses[2])
    assert "cannot be approved" in clashing.text and f"{addresses[2]}/approve" not in clashing.forms
    assert served(site) == (1.8, 2.6)


def test_scheduling_and_withdrawing_each_need_approval(site, anna, ben):
    scheduled = act(ben, ben.get(publish(anna, start=day(10), M=1.8).url.path), "/approve")
    address = act(ben, scheduled, "/withdraw", reason="Not yet").url.path
    assert (served(site), on_day(site, 10)) == (PRINTED, (1.8, 2.5))
    assert "withdrawn by ben" in act(anna, anna.get(address), "/approve").text
    assert on_day(site, 10) == PRINTED


def test_neither_an_edit_nor_the_command_line_gets_round_it(site, ben, invoke):
    edit_by_hand(site.rules, M=1.8)
    assert served(site) == PRINTED and ben.client.get("/healthz").json()["status"] == "degraded"
    told = invoke("select", *as_options(DUTY), "--rules", site.rules)
    assert "175 Nm" in told.stdout and "not approved" in told.stderr
    told = invoke("rules", "publish", "--reason", "By hand", "--rules", site.rules)
    assert "only proposed" in told.stdout and served(site) == PRINTED
    act(ben, ben.get(ben.get("/rules").links("/rules/history/")[0]), "/approve")
    assert served(site) == (1.8, 2.5) and ben.client.get("/healthz").json()["status"] == "ok"


def test_an_instance_that_was_started_without_it_asks_for_tokens_too(tmp_path, site, ben):
    with Site(tmp_path / "log.sqlite", site.rules, require_tokens=False) as open_site:
        assert open_site.visitor().get("/rules").url.path == "/sign-in"


@pytest.mark.long
def test_the_flag_is_logged_and_holds_until_it_is_turned_off(tmp_path, folder, invoke):
    refusal = invoke("serve", "--require-approval", "--rules", folder, "--port", "0")
    assert refusal.exit_code == 2 and "token create" in refusal.stderr
    create_token(tmp_path / "log.sqlite", "anna", "edit")
    for flag, status in (("--require-approval", 401), ("--no-require-approval", 200)):
        with running_server(tmp_path, flag, rules=folder) as server, client_of(server) as api:
            assert api.get("/v1/catalogues").status_code == status
    with DecisionLog() as log:
        assert [entry["needs_approval"] for entry in log.timeline().entries] == [True, False]


def test_one_change_is_undone_and_later_ones_stay(site, anna):
    first = publish(anna, M=1.8)
    publish(anna, S=2.6)
    assert "1.8 → 1.75" in act(anna, first, "/undo").text
    anna.publish("Undone")
    assert served(site) == (1.75, 2.6)
    assert "already as this would make them" in act(anna, first, "/undo").text


def test_an_undo_that_would_lose_a_later_change_says_so_first(site, anna):
    first = publish(anna, M=1.8)
    publish(anna, M=1.9)
    page = act(anna, first, "/undo")
    assert "yours is '1.75' and theirs is '1.9'" in page.text
    assert "/rules/draft/publish" not in page.forms
