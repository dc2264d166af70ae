"""The pages' sign-in through the provider."""

import os
import time
from contextlib import contextmanager
from pathlib import Path

import httpx2
import pytest
from playwright.sync_api import expect
from starlette.testclient import TestClient

from tests.publishing.books import act, publish
from tests.servers import running_server
from tests.sign_in.providers import ANNA, ANNAS_NAME, CLIENT_SECRET, IdentityProvider, bearer
from tests.web.visitors import Page, Visitor, small_book
from torquetrace.app.application import Caller
from torquetrace.app.approving import set_approval
from torquetrace.base.users import local_user
from torquetrace.server.app import create_app
from torquetrace.serving.oauth import code_flow
from torquetrace.serving.settings import OAuthSettings, Settings
from torquetrace.web.cookies import TOKEN_COOKIE

ADDRESS = "http://127.0.0.1:8000"


def groups(count):
    return [f"{number:036}" for number in range(count)]


def begin(client, following="/audit"):
    """The address at the provider."""
    form = Page(client.get("/sign-in", params={"next": following}))
    (link,) = form.links("/sign-in/provider")
    return client.get(link, follow_redirects=False).headers["location"]


def sign_in(client, provider, subject="4711", following="/audit"):
    callback = provider.consent(begin(client, following), sub=subject)
    return Page(client.get(callback, follow_redirects=True))


def is_signed_in(client):
    return client.get("/audit", follow_redirects=False).status_code == 200


@pytest.fixture
def instance(tmp_path, provider):
    """Opens a server in this process. All of them share a log, and nothing else."""
    rules = small_book(tmp_path)

    @contextmanager
    def instance(issuer=provider.url, client_id="pages", secret="any"):
        oauth = OAuthSettings(issuer, client_id=client_id, client_secret=secret)
        with TestClient(create_app(Settings(rules, oauth=oauth)), base_url=ADDRESS) as client:
            yield client

    return instance


def test_signing_in_leads_to_the_wanted_page_and_selects_under_the_name(client, provider):
    page = sign_in(client, provider, following="/audit?status=refer")
    assert page.url.raw_path == b"/audit?status=refer" and f"{ANNAS_NAME} · edit" in page.text
    client.follow_redirects = True
    visitor = Visitor(client)
    assert visitor.select().text.count(ANNAS_NAME) > 1
    session = client.cookies[TOKEN_COOKIE]
    for token in (session, session.partition(".")[2]):
        assert client.get("/v1/inputs", headers=bearer(token)).status_code == 401
    assert visitor.send(page, "/sign-out").url.path == "/sign-in"


def test_a_token_still_signs_in(server, client):
    visitor, client.follow_redirects = Visitor(client), True
    page = visitor.send(visitor.get("/sign-in"), "/sign-in", {"token": server.token})
    assert "sales-desk · select" in page.text


@pytest.mark.parametrize("following", ["//other.example", "/" + "x" * 5000])
def test_a_foreign_or_endless_return_address_leads_to_the_start(client, provider, following):
    assert sign_in(client, provider, following=following).url.path == "/"


def test_an_answer_meant_for_another_browser_is_refused(client, provider):
    callback = provider.consent(begin(client), sub="4711")
    client.cookies.clear()
    assert "not the last one begun in this browser" in client.get(callback).text
    own_state = httpx2.URL(begin(client)).params["state"]
    assert "not the last one begun in this browser" in client.get(callback).text
    refused = Page(client.get(httpx2.URL(callback).copy_set_param("state", own_state)))
    # This browser's PKCE verifier does not fit the other's code.
    assert refused.status == 403 and "invalid_grant" in refused.text
    assert not is_signed_in(client)


def test_an_id_token_with_another_nonce_is_refused(client, provider):
    altered = httpx2.URL(begin(client)).copy_set_param("nonce", "of another sign-in")
    refused = Page(client.get(provider.consent(altered, sub="4711")))
    assert refused.status == 403 and "belongs to another sign-in" in refused.text
    assert not is_signed_in(client)


def test_a_refusal_by_the_provider_is_shown(client, provider):
    for answer, cause in (({"error": "access_denied"}, "denied"), ({"code": "x"}, "invalid_grant")):
        state = httpx2.URL(begin(client)).params["state"]
        page = Page(client.get("/sign-in/callback", params=answer | {"state": state}))
        assert page.status == 403 and cause in page.text
        assert page.links("/sign-in/provider") == ["/sign-in/provider?next=%2Faudit"]


def test_a_refusal_without_the_state_is_shown_only_during_a_sign_in(client, provider):
    callback = provider.consent(begin(client), action="deny")
    assert "state" not in httpx2.URL(callback).params
    assert "access_denied" in client.get(callback).text and not is_signed_in(client)
    client.cookies.clear()
    assert "access_denied" not in client.get(callback).text


def test_an_id_token_without_the_browsers_secret_is_no_session(client, provider):
    sign_in(client, provider)
    id_token = client.cookies[TOKEN_COOKIE].partition(".")[2]
    for session in (id_token, f".{id_token}", f"{'0' * 64}.{id_token}"):
        client.cookies = {TOKEN_COOKIE: session}
        assert not is_signed_in(client)


@pytest.mark.parametrize(("hours", "lasts"), [(7, True), (9, False)])
def test_a_session_outlasts_its_id_token_but_not_eight_hours(client, provider, hours, lasts):
    issued = int(time.time()) - hours * 3600
    nonce = code_flow._derived("secret", "nonce")
    id_token = provider.token("pages", iat=issued, exp=issued + 300, nonce=nonce)
    client.cookies = {TOKEN_COOKIE: f"secret.{id_token}"}
    assert is_signed_in(client) == lasts


def test_a_long_id_token_is_split_among_cookies_and_an_endless_one_is_explained(client, provider):
    provider.add_person("joiner", groups=groups(150))
    page = sign_in(client, provider, "joiner")
    assert "(oidc:joiner) · select" in page.text
    cookies = page.response.history[0].headers.get_list("set-cookie")
    assert sum(map(len, cookies)) > 8192 and max(map(len, cookies)) < 4096
    assert ANNAS_NAME in sign_in(client, provider).text
    provider.add_person("joiner", groups=groups(300))
    assert "too long to keep in cookies" in sign_in(client, provider, "joiner").text


def test_one_instance_finishes_what_another_began_and_the_secret_counts(instance, provider):
    client_id, secret = provider.register(f"{ADDRESS}/sign-in/callback")
    with instance(client_id=client_id, secret="wrong") as first:
        assert "invalid_client" in sign_in(first, provider).text
        callback = provider.consent(begin(first), sub="4711")
    with instance(client_id=client_id, secret=secret) as second:
        second.cookies = first.cookies
        assert ANNAS_NAME in second.get(callback).text


def test_a_new_label_does_not_make_a_second_person_for_approval(instance, provider):
    with instance() as client:
        service, visitor = client.app.state.service, Visitor(client)
        set_approval(Caller(service.application, local_user()), service.rules.folder, needed=True)
        provider.add_person("carl", preferred_username="carl", roles="edit")
        sign_in(client, provider, "carl")
        proposal = publish(visitor, M=1.8).url.path
        sign_in(client, provider)
        approval = visitor.get(proposal).forms[f"{proposal}/approve"]

        provider.add_person("carl", preferred_username="dora", roles="edit")
        own = sign_in(client, provider, "carl", proposal)
        assert "dora (oidc:carl)" in own.text and f"{proposal}/approve" not in own.forms
        refused = client.post(f"{proposal}/approve", data=approval | own.forms["/sign-out"])
        assert refused.status_code == 409

        shown = sign_in(client, provider, following=proposal)
        assert f"Approved by {ANNAS_NAME}" in act(visitor, shown, "/approve").text


def test_with_the_provider_down_a_token_is_the_way_in(instance, tmp_path):
    with IdentityProvider(tmp_path) as provider, instance(provider.url) as client:
        sign_in(client, provider)
        callback = provider.consent(begin(client), sub="4711")
        provider.stop()
        assert client.get(callback).status_code == 503 and is_signed_in(client)
    with instance(provider.url) as restarted:
        restarted.cookies, visitor = client.cookies, Visitor(restarted)
        assert visitor.get("/audit").status == 503
        form = visitor.get("/sign-in/provider")
        assert form.status == 503 and "cannot be used just now" in form.text
        token = restarted.app.state.service.tokens.create("spare", "edit")
        assert "spare · edit" in visitor.send(form, "/sign-in", {"token": token}).text


@pytest.mark.long
def test_a_browser_signs_in_with_a_long_id_token_at_two_workers(provider, open_page, tmp_path):
    provider.add_person("4712", **ANNA, roles="audit", groups=groups(100))
    options = "--issuer", provider.url, "--client-id", "pages"
    rules = small_book(tmp_path)
    with running_server(tmp_path, *options, rules=rules, workers=2, **CLIENT_SECRET) as server:
        page = open_page(server)
        page.goto("/audit")
        if folder := os.environ.get("TORQUETRACE_TEST_SCREENSHOTS"):
            page.screenshot(path=Path(folder) / "sign-in-provider.png")
        page.get_by_role("link", name="Sign in at localhost").click()
        page.get_by_placeholder("sub").fill("4712")
        page.get_by_role("button", name="Authorize").click()
        expect(page.locator(".who")).to_contain_text("anna@example.com (oidc:4712) · audit")
        assert page.url == f"{server.url}/audit"
        page.get_by_role("button", name="Sign out").click()
        expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
        names = [cookie["name"] for cookie in page.context.cookies(server.url)]
        assert names == ["torquetrace_form_key"]
