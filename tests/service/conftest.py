import shutil
from pathlib import Path

import pytest

from tests.servers import client_of, create_token, running_server
from tests.service.assistant import assistant_of
from tests.service.examples import MIXER

RULES = Path(__file__).parents[2] / "rules"


@pytest.fixture(scope="session")
def served_rules(tmp_path_factory):
    """For the shared servers; no test changes it."""
    return Path(shutil.copytree(RULES, tmp_path_factory.mktemp("served") / "rules"))


@pytest.fixture(scope="session")
def api(open_server):
    with client_of(open_server) as client:
        yield client


@pytest.fixture(scope="module")
def assistant(open_server):
    with assistant_of(open_server) as assistant:
        yield assistant


@pytest.fixture(scope="session")
def guarded_server(tmp_path_factory, served_rules):
    """It has a token for each role, named after it, in `secrets`."""
    folder = tmp_path_factory.mktemp("guarded")
    roles = ("select", "audit", "edit")
    secrets = {role: create_token(folder / "log.sqlite", f"{role}-desk", role) for role in roles}
    with running_server(folder, "--allow-host", "couplings.test", rules=served_rules) as server:
        server.secrets = secrets
        yield server


@pytest.fixture(scope="session")
def decision(api):
    """The FLEX catalogue's worked example, asked of every catalogue."""
    return api.post("/v1/selections", json={"duty": MIXER}).raise_for_status().json()
