"""Calls from the pages of another site."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest

from tests.servers import create_token, running_server
from tests.service.examples import MIXER
from tests.sign_in.providers import bearer
from tests.web.visitors import small_book
from torquetrace.web.cookies import TOKEN_COOKIE

CHAT = {"Origin": "https://chat.example.com"}
PREFLIGHT = {
    "Access-Control-Request-Method": "POST",
    "Access-Control-Request-Headers": "authorization,mcp-protocol-version",
}
ALLOWED = "access-control-allow-origin"
POST_FROM_PAGE = """async ([url, headers, body]) => {
  headers = {"Content-Type": "application/json", Accept: "application/json", ...headers};
  try {
    const reply = await fetch(url, {method: "POST", headers, body: JSON.stringify(body)});
    return [reply.status, await reply.json(), reply.headers.get("WWW-Authenticate")];
  } catch (error) { return error.name; }
}"""


@pytest.mark.parametrize("path", ["/mcp", "/v1/selections"])
def test_a_preflight_needs_no_token_and_allows_no_cookie(client, path):
    reply = client.options(path, headers=CHAT | PREFLIGHT)
    assert (reply.status_code, reply.headers[ALLOWED]) == (200, CHAT["Origin"])
    assert reply.headers["access-control-allow-headers"] == "authorization,mcp-protocol-version"
    assert "access-control-allow-credentials" not in reply.headers


def test_the_named_site_may_read_answers_and_refusals(server, client):
    headers = CHAT | bearer(server.token)
    replies = [
        client.get("/v1/inputs", headers=headers),
        client.get("/.well-known/oauth-protected-resource/mcp", headers=CHAT),
        client.get("/v1/inputs", headers=CHAT | {"Cookie": f"{TOKEN_COOKIE}={server.token}"}),
        client.get("/v1/log/verification", headers=headers),
        client.post("/v1/selections", headers=headers, content=b" " * 70_000),
        client.post("/v1/selections", headers=headers, json={}),
    ]
    assert [reply.status_code for reply in replies] == [200, 200, 401, 403, 413, 422]
    assert {reply.headers[ALLOWED] for reply in replies} == {CHAT["Origin"]}
    assert "WWW-Authenticate" in replies[2].headers["access-control-expose-headers"]


@pytest.mark.parametrize(
    ("origin", "path"),
    [
        (CHAT["Origin"], "/"),
        (CHAT["Origin"], "/sign-in"),
        ("http://chat.example.com", "/v1/inputs"),
        ("https://chat.example.com:8443", "/v1/inputs"),
        ("https://chat.example.com.elsewhere.test", "/mcp"),
        ("null", "/mcp"),
    ],
)
def test_the_pages_and_other_sites_stay_closed(server, client, origin, path):
    headers = {"Origin": origin} | bearer(server.token)
    for reply in (
        client.get(path, headers=headers),
        client.options(path, headers=headers | PREFLIGHT),
    ):
        assert reply.status_code == 403 and ALLOWED not in reply.headers


@pytest.fixture
def chat_port(tmp_path):
    """That of a site with one empty page."""
    (tmp_path / "chat").mkdir()
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "chat")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as site:
        Thread(target=site.serve_forever).start()
        yield site.server_port
        site.shutdown()


@pytest.mark.long
def test_a_page_of_the_named_site_calls_from_a_real_browser(browser, chat_port, tmp_path):
    token = bearer(create_token(tmp_path / "log.sqlite", "chat-page", "select"))
    options = "--allow-origin", f"http://localhost:{chat_port}"
    call = {"name": "select_coupling", "arguments": {"duty": MIXER}}
    message = {"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": call}
    with (
        running_server(tmp_path, *options, rules=small_book(tmp_path)) as server,
        browser.new_page() as page,
    ):

        def post(path, headers, body):
            return page.evaluate(POST_FROM_PAGE, [server.url + path, headers, body])

        page.goto(f"http://localhost:{chat_port}")
        assert post("/mcp", {}, message)[::2] == [401, "Bearer"]
        answer = post("/mcp", token | {"MCP-Protocol-Version": "2025-06-18"}, message)[1]
        assert answer["result"]["structuredContent"]["decision_id"]
        made = post("/v1/selections", token | {"Idempotency-Key": "1"}, {"duty": MIXER})[1]
        assert made["user"] == "chat-page"
        assert post("/v1/selections", token, {})[1]["errors"][0]["field"] == "duty"
        assert post("/sign-in", token, {}) == "TypeError"
        page.goto(f"http://127.0.0.1:{chat_port}")
        assert post("/v1/selections", token, {"duty": MIXER}) == "TypeError"
