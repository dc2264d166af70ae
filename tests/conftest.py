import gc
import os
import shutil
import subprocess
import sys
import uuid
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from engine.decision import Engine
from kb.loader import load_book
from tests.servers import running_server
from tests.web.visitors import small_book
from torquetrace.cli import cli
from torquetrace.log.store import DecisionLog

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


# The default would scan every library, test and book again after each few records.
gc.set_threshold(100_000)


@pytest.fixture(scope="module", autouse=True)
def _earlier_objects_not_scanned_again():
    gc.collect()
    gc.freeze()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    sampled = set()
    for item in items:
        if item.get_closest_marker("sampled"):
            if item.function in sampled:
                item.add_marker("long")
            sampled.add(item.function)
        if {"snapshot", "resaved"} & set(item.fixturenames):
            item.add_marker("snapshot")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("TORQUETRACE_TEST_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"No skip is allowed here: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def _own_log_and_rules(tmp_path, monkeypatch):
    """No test touches the developer's log or reads their rule folder."""
    monkeypatch.setenv("TORQUETRACE_DATABASE", str(tmp_path / "log.sqlite"))
    monkeypatch.delenv("TORQUETRACE_RULES", raising=False)


@pytest.fixture(scope="session", autouse=True)
def book():
    """While it is in use, every command and server in this process shares it."""
    return load_book(ROOT / "rules")


@pytest.fixture(scope="session", autouse=True)
def _small_book_in_use(tmp_path_factory):
    """So too for the one that the tests of editing start from."""
    return load_book(small_book(tmp_path_factory.mktemp("small")))


@pytest.fixture(scope="session")
def released_book(tmp_path_factory):
    """The rules of version 0.1.0, which have no vocabulary, from the log that it wrote."""
    path = shutil.copy(ROOT / "tests/log/format-1.sqlite", tmp_path_factory.mktemp("released"))
    with DecisionLog(str(path), create=False) as log:
        return load_book(log.rule_files(log.publications()[0]["previous_version"]))


@pytest.fixture(scope="session")
def engine(book):
    return Engine(book)


@pytest.fixture(scope="session")
def select(engine):
    """One catalogue's result, with its derivation."""

    def select(catalogue, overrides=None, **duty):
        return engine.decide(duty, [catalogue], overrides).record()["results"][0]

    return select


@pytest.fixture
def rules_copy(tmp_path):
    return Path(shutil.copytree(ROOT / "rules", tmp_path / "rules"))


@pytest.fixture(scope="session")
def edit():
    """Replaces text that stands exactly once in a file."""

    def edit(path, old, new):
        text = path.read_text(encoding="utf-8")
        assert text.count(old) == 1, f"{old!r} stands {text.count(old)} times in {path.name}"
        path.write_text(text.replace(old, new), encoding="utf-8")

    return edit


@pytest.fixture
def run(tmp_path):
    """The real command, in its own process and an empty folder."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "torquetrace", *map(str, arguments)]
        options = {"cwd": tmp_path, "encoding": "utf-8", "timeout": 300} | options
        return subprocess.run(command, capture_output=True, **options)

    return run


@pytest.fixture(scope="session")
def open_server(tmp_path_factory):
    """As `make serve` starts it: the shipped book, and no sign-in. No test changes its rules."""
    with running_server(tmp_path_factory.mktemp("open")) as server:
        yield server


@pytest.fixture
def invoke(tmp_path, monkeypatch):
    """The command line in this process, which is quicker; a traceback fails the test."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, **options):
        return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False, **options)

    return invoke


@pytest.fixture(scope="session")
def snapshot():
    """Compares with tests/snapshots/NAME; `make snapshots` rewrites them."""

    def snapshot(name, text):
        path = ROOT / "tests" / "snapshots" / name
        if os.environ.get("UPDATE_SNAPSHOTS"):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        assert text == path.read_text(encoding="utf-8")

    return snapshot


@pytest.fixture
def resaved(tmp_path):
    """Workbooks as LibreOffice saves them; without it, as it saved them for `make snapshots`."""
    kept = ROOT / "tests" / "snapshots" / "libreoffice"

    def resaved(**workbooks):
        names, folder = [f"{name}.xlsx" for name in workbooks], kept
        if shutil.which("soffice") or os.environ.get("TORQUETRACE_TEST_NO_SKIPS"):
            # Its bytes differ at every saving, so a kept one is remade only once it is deleted.
            remake = os.environ.get("UPDATE_SNAPSHOTS") and not (kept / names[0]).exists()
            folder = kept if remake else tmp_path / "saved"
            for name, content in zip(names, workbooks.values(), strict=True):
                (tmp_path / name).write_bytes(content)
            command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"]
            command += ["--headless", "--convert-to", "xlsx:Calc MS Excel 2007 XML"]
            command += ["--outdir", str(folder), *names]
            subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=600)
        return [(folder / name).read_bytes() for name in names]

    return resaved


@pytest.fixture
def postgres_url():
    """A new, empty database on the server that TORQUETRACE_TEST_POSTGRES names."""
    server = os.environ.get("TORQUETRACE_TEST_POSTGRES")
    if not server:
        pytest.skip("needs PostgreSQL: set TORQUETRACE_TEST_POSTGRES, or use .ci/run")
    import psycopg

    name = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        yield f"{server.rpartition('/')[0]}/{name}"
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'log.sqlite'}"
    return request.getfixturevalue("postgres_url")
