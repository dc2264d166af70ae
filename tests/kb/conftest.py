"""A tiny book, of which each test replaces a file or two."""

from pathlib import Path
from textwrap import dedent, indent

import pytest

from engine.decision import Engine
from kb.lint import check_book
from kb.loader import load_book


class Tiny:
    """`rules` are those that derive `factor`, from line 3 of tiny/factor.yaml on."""

    folder = Path(__file__).with_name("tiny")

    def __init__(self):
        self.base = dict(load_book(self.folder).files)

    def files(self, rules=None, **tables):
        files = self.base | {f"tiny/{name}.csv": dedent(text) for name, text in tables.items()}
        if rules is not None:
            listed = indent(dedent(rules).strip("\n"), "  ")
            files["tiny/factor.yaml"] = f"format: 1\nrules:\n{listed}\n"
        return files

    def found(self, rules=None, **tables):
        """Each diagnostic's code and line."""
        return [(d.code, d.at.line) for d in check_book(self.files(rules, **tables)).diagnostics]

    def select(self, files, **duty):
        """With a motor torque of 95.5 Nm."""
        decision = Engine(load_book(files)).decide({"power": 10, "speed": 1000} | duty)
        return decision.record()["results"][0]

    def factor(self, rules, **duty):
        """The factor, or the status if there is none."""
        result = self.select(self.files(rules), **duty)
        return result["service_factor"] or result["status"]


@pytest.fixture(scope="session")
def tiny():
    return Tiny()
