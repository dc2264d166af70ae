"""The API and MCP as an OAuth protected resource."""

import time

import jwt
import pytest
from starlette.testclient import TestClient

from tests.service.examples import MIXER
from tests.sign_in.providers import ANNAS_NAME, bearer
from tests.web.visitors import small_book
from torquetrace.server.app import create_app
from torquetrace.serving.settings import OAuthSettings, Settings

METADATA = "/.well-known/oauth-protected-resource"


@pytest.mark.parametrize(("path", "within"), [("/mcp", "/mcp"), ("/v1/selections", "")])
def test_a_401_leads_to_the_metadata_and_that_to_the_provider(
    server, provider, client, path, within
):
    refused = client.post(path)
    assert (refused.status_code, refused.headers["www-authenticate"]) == (
        401,
        f'Bearer resource_metadata="{server.url}{METADATA}{within}", scope="openid profile email"',
    )
    metadata = client.get(METADATA + within).json()
    assert metadata["resource"] == server.url + within
    assert metadata["authorization_servers"] == [provider.url]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"exp": int(time.time()) - 120}, "has expired"),
        ({"exp": None}, "lacks the claim exp"),
        ({"exp": "soon"}, "malformed"),
        ({"nbf": int(time.time()) + 86400}, "not valid yet"),
        ({"aud": "https://other.example/mcp"}, "another audience"),
        ({"aud": None}, "lacks the claim aud"),
        ({"aud": "pages", "nonce": "an ID token of the pages"}, "another audience"),
        ({"nonce": "of a client whose id is our address"}, "is an ID token"),
        ({"iss": "https://other.example"}, "was not issued by http://localhost"),
        ({"sub": None}, "lacks the claim sub"),
        ({"sub": ""}, "lacks the claim sub"),
        ({"key": "foreign"}, "not signed with a key"),
        ({"key": "foreign", "header": {"kid": "first"}}, "not signed with a key"),
        ({"key": "foreign", "header": {}}, "not signed with a key"),
    ],
)
def test_a_wrong_token_is_refused_with_the_cause(server, provider, client, changes, cause):
    token = provider.token(f"{server.url}/mcp", **changes)
    refused = client.post("/mcp", headers=bearer(token))
    assert refused.status_code == 401 and cause in refused.json()["detail"]
    assert refused.headers["www-authenticate"].startswith('Bearer error="invalid_token", resource')
    assert token not in server.log_file.read_text("utf-8")


def test_only_an_asymmetric_signature_counts(server, provider, client):
    claims = jwt.decode(provider.token(server.url), options={"verify_signature": False})
    for algorithm, key in (("none", None), ("HS256", "a shared secret, " * 3)):
        token = jwt.encode(claims, key, algorithm, {"kid": "first"})
        refused = client.get("/v1/inputs", headers=bearer(token))
        assert refused.status_code == 401 and "not signed with one of" in refused.json()["detail"]


@pytest.mark.parametrize("token", [b"opaque", b"a.b.c", b"e30.W10.", b"\xff.\xfe.", b"tt_wrong"])
def test_what_is_no_token_is_refused(client, token):
    refused = client.get("/v1/inputs", headers={"Authorization": b"Bearer " + token})
    assert refused.status_code == 401


@pytest.mark.parametrize(
    "changes", [{}, {"header": {}}, {"algorithm": "PS384"}, {"nonce": "old", "scope": "email"}]
)
def test_a_good_token_is_taken_in_each_providers_style(server, provider, client, changes):
    token = provider.token(["another-service", f"{server.url}/"], **changes)
    assert client.get("/v1/inputs", headers=bearer(token)).status_code == 200


def test_a_borrowed_label_reads_nobody_elses_decisions(server, provider, client):
    own = bearer(provider.token(server.url))
    made = [
        client.post("/v1/selections", json={"duty": MIXER}, headers=headers).json()
        for headers in (own, bearer(server.token))
    ]
    assert [decision["user"] for decision in made] == [ANNAS_NAME, "sales-desk"]
    assert client.get(f"/v1/decisions/{made[0]['id']}", headers=own).status_code == 200
    for decision in made:
        claims = {"sub": "sales-desk", "email": None, "preferred_username": decision["user"]}
        other = bearer(provider.token(server.url, **claims))
        assert client.get(f"/v1/decisions/{decision['id']}", headers=other).status_code == 404
        assert client.get("/v1/log/verification", headers=other).status_code == 403


def test_the_host_header_never_becomes_the_audience(server, provider, client):
    host = {"Host": "localhost:1"}
    assert client.get(METADATA, headers=host).json()["resource"] == server.url
    token = bearer(provider.token("http://localhost:1/mcp"))
    assert client.get("/v1/inputs", headers=host | token).status_code == 401


def test_behind_a_proxy_the_audience_is_the_public_name_or_the_stated_one(provider, tmp_path):
    oauth = OAuthSettings(provider.url, "app-id", "app-id/use", "realm_access.roles", "app-id")
    app = create_app(Settings(small_book(tmp_path), allowed_hosts=("couplings.test",), oauth=oauth))
    with TestClient(app, base_url="http://couplings.test") as client:

        def status(audience, **claims):
            token = provider.token(audience, realm_access={"roles": ["audit"]}, **claims)
            return client.get("/v1/log/verification", headers=bearer(token)).status_code

        metadata = client.get(f"{METADATA}/mcp").json()
        assert metadata["resource"] == "https://couplings.test/mcp"
        assert metadata["scopes_supported"] == ["app-id/use"]
        assert status("https://couplings.test/mcp") == status("app-id", scp="use") == 200
        assert status("http://127.0.0.1:8000/mcp") == 401
        # an ID token, since the pages have that id too
        assert status("app-id") == 401
        begun = client.get("/sign-in/provider", follow_redirects=False)
        assert "redirect_uri=https%3A%2F%2Fcouplings.test%2F" in begun.headers["location"]
        assert "Secure" in begun.headers["set-cookie"]


@pytest.mark.parametrize(
    ("audience", "address"),
    [
        ("https://couplings.test:8443/mcp", "https://couplings.test:8443"),
        ("https://api.example.com", "https://couplings.test"),
    ],
)
def test_an_audience_under_our_own_name_tells_the_port(audience, address):
    oauth = OAuthSettings("https://login.test", audience)
    assert Settings(allowed_hosts=("couplings.test",), oauth=oauth).addresses[0] == address
