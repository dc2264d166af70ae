"""Finding the provider's keys, following their changes, and doing without the provider."""

import signal

import pytest
from starlette.testclient import TestClient

from tests.servers import create_token, running_server, wait_until
from tests.sign_in.providers import IdentityProvider, bearer, web_client
from tests.web.visitors import small_book
from torquetrace.server.app import create_app
from torquetrace.serving.oauth import provider as timing
from torquetrace.serving.settings import OAuthSettings, Settings

ADDRESS = "http://127.0.0.1:8000"


@pytest.fixture(scope="module")
def _changing(tmp_path_factory):
    with IdentityProvider(tmp_path_factory.mktemp("changing")) as started:
        yield started


@pytest.fixture
def provider(_changing):
    _changing.publish("first")
    return _changing


@pytest.fixture
def served(tmp_path, provider):
    """In this process, so that a test can shorten the waits."""
    app = create_app(Settings(small_book(tmp_path), oauth=OAuthSettings(provider.url)))
    return TestClient(app, base_url=ADDRESS)


def status_of(client, provider, key):
    token = provider.token(str(client.base_url), key)
    return client.get("/v1/catalogues", headers=bearer(token)).status_code


def test_a_new_key_is_fetched_when_a_token_names_it(served, provider, monkeypatch):
    monkeypatch.setattr(timing, "PAUSE_SECONDS", 0)
    with served:
        assert [status_of(served, provider, key) for key in ("first", "second")] == [200, 401]
        provider.publish("first", "second")
        assert [status_of(served, provider, key) for key in ("second", "first")] == [200, 200]


def test_a_withdrawn_key_stops_working_with_no_other_token_seen(served, provider, monkeypatch):
    monkeypatch.setattr(timing, "PAUSE_SECONDS", 0)
    monkeypatch.setattr(timing, "REFRESH_SECONDS", 0.1)
    with served:
        assert status_of(served, provider, "first") == 200
        provider.publish("second")
        wait_until(lambda: status_of(served, provider, "first") == 401, "the key to be dropped")


def test_unknown_keys_cost_one_fetch_for_each_pause(served, provider, monkeypatch):
    monkeypatch.setattr(timing, "PAUSE_SECONDS", 3600)
    earlier = provider.key_fetches()
    with served:
        for number in range(10):
            token = provider.token(ADDRESS, header={"kid": f"unknown-{number}"})
            assert served.get("/v1/inputs", headers=bearer(token)).status_code == 401
    assert provider.key_fetches() == earlier + 1


def test_a_provider_without_openid_connect_is_found_by_rfc_8414(served, provider):
    provider.publish("first", only_rfc_8414=True)
    with served:
        assert status_of(served, provider, "first") == 200


@pytest.mark.parametrize(
    ("metadata", "cause"),
    [
        ({"issuer": "https://login.test/"}, "calls itself 'https://login.test/'"),
        ({"jwks_uri": None}, "an https address as jwks_uri"),
    ],
)
def test_unusable_metadata_is_explained_to_the_operator(served, provider, caplog, metadata, cause):
    provider.publish("first", **metadata)
    with served:
        assert status_of(served, provider, "first") == 503
    failure = next(record for record in caplog.records if record.msg == "provider_unavailable")
    assert cause in failure.fields["cause"]


@pytest.mark.parametrize(
    ("issuer", "url"),
    [("https://login.test", "http://127.0.0.1/keys"), ("http://localhost", "http://login.test")],
)
def test_an_endpoint_in_plain_http_is_not_used(issuer, url):
    with pytest.raises(timing.ProviderError, match="https address"):
        timing.Provider(issuer).endpoint({"jwks_uri": url}, "jwks_uri")


def test_while_the_provider_hangs_known_keys_work_until_they_are_stale(
    served, provider, monkeypatch
):
    with served:
        assert status_of(served, provider, "first") == 200
        monkeypatch.setattr(timing, "PAUSE_SECONDS", 0)
        monkeypatch.setattr(timing, "PATIENCE_SECONDS", 0.1)
        provider.process.send_signal(signal.SIGSTOP)
        try:
            assert [status_of(served, provider, key) for key in ("second", "first")] == [503, 200]
            monkeypatch.setattr(timing, "STALE_SECONDS", 0)
            assert status_of(served, provider, "first") == 503
        finally:
            provider.process.send_signal(signal.SIGCONT)


@pytest.mark.long
def test_a_server_starts_without_its_provider_and_follows_its_coming_and_going(tmp_path):
    with IdentityProvider(tmp_path) as provider:
        options = "--issuer", provider.url
    own = bearer(create_token(tmp_path / "log.sqlite", "sales-desk", "select"))
    with (
        running_server(tmp_path, *options, rules=small_book(tmp_path)) as server,
        web_client(base_url=server.url) as client,
    ):
        (failure, *_) = wait_until(lambda: server.events("provider_unavailable"), "the warning")
        assert provider.url in failure["cause"]
        waiting = client.post("/mcp", headers=bearer(provider.token(server.url)))
        assert (waiting.status_code, waiting.headers["retry-after"]) == (503, "5")
        assert "www-authenticate" not in waiting.headers
        assert client.get("/v1/inputs", headers=own).status_code == 200
        assert "/sign-in/provider" not in client.get("/sign-in").text
        with provider:
            wait_until(lambda: status_of(client, provider, "first") == 200, "the first key")
            provider.publish("second")
            wait_until(lambda: status_of(client, provider, "second") == 200, "the second key")
            assert status_of(client, provider, "first") == 401
        wait_until(lambda: status_of(client, provider, "third") == 503, "the outage to show")
        assert status_of(client, provider, "second") == 200
        assert (server.stop(), server.events("fault")) == (0, [])
