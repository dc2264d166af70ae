import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.reports.records import PRINTED_EXAMPLE, recorded, toy_engine, varied_records


@pytest.fixture(scope="session")
def example(engine):
    return recorded(engine, PRINTED_EXAMPLE, ["flex"])


@pytest.fixture(scope="session")
def toy():
    return toy_engine()


@pytest.fixture(scope="session")
def varied(engine):
    return list(varied_records(engine, 24))


@pytest.fixture(scope="module")
def page():
    """Closed with each module: a thread can hold only one Playwright at a time."""
    chromium = shutil.which("chromium")
    if not chromium:
        pytest.skip("needs Chromium")
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=chromium) as browser,
    ):
        yield browser.new_page()
