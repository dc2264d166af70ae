import pytest

from tests.servers import create_token, running_server
from tests.sign_in.providers import ANNA, CLIENT_SECRET, IdentityProvider, web_client
from tests.web.conftest import browser, open_page  # noqa: F401
from tests.web.visitors import small_book


@pytest.fixture(scope="session")
def provider(tmp_path_factory):
    """No test stops it or changes its keys."""
    with IdentityProvider(tmp_path_factory.mktemp("provider")) as started:
        started.add_person("4711", **ANNA, roles=["edit"])
        yield started


@pytest.fixture(scope="session")
def server(tmp_path_factory, provider):
    """It was started before its log had a token. Now there is one, in `token`."""
    folder = tmp_path_factory.mktemp("signed-in")
    options = "--issuer", provider.url, "--client-id", "pages"
    options += "--allow-origin", "HTTPS://Chat.example.com:443/"
    with running_server(folder, *options, rules=small_book(folder), **CLIENT_SECRET) as started:
        started.token = create_token(started.database, "sales-desk", "select")
        yield started
        assert started.events("fault") == []


@pytest.fixture
def client(server):
    with web_client(base_url=server.url) as client:
        yield client
