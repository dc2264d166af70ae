import pytest

from tests.duties import HRC_EXAMPLE
from torquetrace.log.store import DecisionLog


@pytest.fixture
def log(database_url, monkeypatch):
    """On SQLite and on PostgreSQL; commands use it too."""
    monkeypatch.setenv("TORQUETRACE_DATABASE", database_url)
    with DecisionLog(database_url) as log:
        yield log


@pytest.fixture
def record(log, engine):
    """Records HRC's printed example, with any changes."""

    def record(reference="", catalogues=("hrc",), overrides=None, user="sales-desk", **changes):
        decision = engine.decide(HRC_EXAMPLE | changes, catalogues, overrides).record()
        return log.record(decision, engine.book, user, reference)

    return record
