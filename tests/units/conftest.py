from pathlib import Path

import pytest

from engine.decision import Engine
from kb.loader import load_book


@pytest.fixture(scope="session")
def inch_files(book):
    """The shipped common/ folder, with a made-up catalogue in inches, horsepower and °F."""
    own = Path(__file__).with_name("inch").iterdir()
    files = {name: text for name, text in book.files.items() if name.startswith("common/")}
    return files | {f"inch/{path.name}": path.read_text(encoding="utf-8") for path in own}


@pytest.fixture(scope="session")
def inch_engine(inch_files):
    return Engine(load_book(inch_files))


@pytest.fixture(scope="session")
def with_rules(inch_files):
    """The inch book's files, with more rules and tables."""

    def with_rules(*rules, **tables):
        more = "format: 1\nrules:\n" + "".join(f"  - {{source: S, {rule}}}\n" for rule in rules)
        own = {f"inch/{name}.csv": text for name, text in tables.items()}
        return inch_files | own | ({"inch/more.yaml": more} if rules else {})

    return with_rules
