import pytest

from engine.decision import Engine
from kb.loader import load_book

# 9550 × 45 / 1500 = 286.5 Nm; × 1.75 = 501 Nm, which HRC 150 (600 Nm) takes and 130 (315 Nm) not.
MIXER = {"power": 45, "speed": 1500, "machine": "mixer"}


@pytest.fixture(scope="session")
def hrc(book):
    """HRC and the shared rules alone, which load quickly."""
    return load_book({n: t for n, t in book.files.items() if n.startswith(("hrc/", "common/"))})


@pytest.fixture(scope="session")
def changed(hrc):
    """A book after each text, which stands once in its file, is replaced."""

    def changed(*edits, book=hrc):
        files = dict(book.files)
        for name, old, new in edits:
            assert files[name].count(old) == 1, old
            files[name] = files[name].replace(old, new)
        return load_book(files)

    return changed


@pytest.fixture(scope="session")
def answer():
    def answer(book, **duty):
        return Engine(book).decide(MIXER | duty, ["hrc"]).record()["results"][0]

    return answer
