import shutil

import pytest

from tests.web.visitors import Site, small_book


@pytest.fixture
def folder(tmp_path):
    return small_book(tmp_path)


@pytest.fixture
def other_folder(tmp_path, folder):
    """Another instance's copy, made before anything was published."""
    return shutil.copytree(folder, tmp_path / "other-rules")


@pytest.fixture
def site(tmp_path, folder):
    """On the log that commands use too."""
    with Site(tmp_path / "log.sqlite", folder) as site:
        yield site


@pytest.fixture
def other(tmp_path, other_folder):
    with Site(tmp_path / "log.sqlite", other_folder) as site:
        yield site


@pytest.fixture
def anna(site):
    return site.visitor("edit", "anna")
