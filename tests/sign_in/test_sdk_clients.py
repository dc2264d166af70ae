"""The MCP SDK's OAuth clients, which are given nothing but the address of /mcp."""

from contextlib import asynccontextmanager

import httpx2
import pytest
from anyio import to_thread
from mcp import Client
from mcp.client.auth import AuthorizationCodeResult, OAuthClientProvider
from mcp.client.oauth import BrowserAuth
from mcp.client.streamable_http import streamable_http_client
from mcp.shared.auth import OAuthClientMetadata

from tests.servers import PATIENCE_SECONDS, wait_until
from tests.service.assistant import connected
from tests.service.examples import MIXER
from tests.sign_in.providers import ANNAS_NAME, web_client
from torquetrace.log.store import DecisionLog


def http_client(**options):
    return httpx2.AsyncClient(timeout=PATIENCE_SECONDS, trust_env=False, **options)


class Memory:
    """The SDK's `TokenStorage`."""

    tokens = client_info = None

    async def get_tokens(self):
        return self.tokens

    async def set_tokens(self, tokens):
        self.tokens = tokens

    async def get_client_info(self):
        return self.client_info

    async def set_client_info(self, client_info):
        self.client_info = client_info


def browser_auth(url, provider):
    def consent(start):
        with web_client() as person:
            person.get(provider.consent(person.get(start).headers["location"], sub="4711"))

    async def open_url(start):
        await to_thread.run_sync(consent, start)

    return BrowserAuth("A chat product", open_url=open_url, http_client_factory=http_client)


def client_provider(url, provider):
    """Deprecated in the SDK, but products built on its earlier versions use it."""
    answers = []

    async def redirect(start):
        answers.append(httpx2.URL(provider.consent(start, sub="4711")).params)

    async def callback():
        return AuthorizationCodeResult(**answers.pop())

    metadata = OAuthClientMetadata(redirect_uris=["https://chat.example.com/callback"])
    return OAuthClientProvider(url, metadata, Memory(), redirect, callback)


@asynccontextmanager
async def signed_in(url, auth):
    async with (
        http_client(auth=auth) as http,
        Client(streamable_http_client(url, http_client=http)) as mcp,
    ):
        yield mcp


@pytest.mark.parametrize("auth_of", [browser_auth, client_provider])
def test_a_401_leads_to_a_selection_under_the_persons_name(server, provider, auth_of):
    url, earlier = f"{server.url}/mcp", len(server.events("request"))
    with connected(signed_in(url, auth_of(url, provider))) as assistant:
        decision_id = assistant.ask("select_coupling", duty=MIXER)[1]["decision_id"]

    with DecisionLog(server.database) as log:
        assert log.decision(decision_id)["user"] == ANNAS_NAME

    def users():
        return [e["user"] for e in server.events("request") if e["decision"] == decision_id]

    assert wait_until(users, "the request to be logged") == [ANNAS_NAME]
    steps = [(event["path"], event["status"]) for event in server.events("request")[earlier:]]
    refusal = steps.index(("/mcp", 401))
    assert ("/.well-known/oauth-protected-resource/mcp", 200) in steps[refusal:]
