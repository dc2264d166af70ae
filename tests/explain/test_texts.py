"""The exact words of each view. `make snapshots` rewrites them."""

import re

import pytest

from explain.answer import decision_blocks
from explain.blocks import Heading, Labelled, Paragraph, Table, as_markdown, as_text
from explain.holds import holds_blocks, how_far_it_holds
from explain.what_if import what_if, what_if_blocks
from explain.why import why, why_blocks
from explain.why_not import why_not, why_not_blocks
from tests.duties import FLEX_EXAMPLE, HRC_EXAMPLE

DECISIONS = {
    "flex": (FLEX_EXAMPLE, ["flex"]),
    "bore_decides": (HRC_EXAMPLE | {"hub": "taper bush", "driver_shaft": 65}, ["hrc"]),
    "question": ({"power": 10, "speed": 1500, "machine": "hoist"}, ["pex"]),
    "refer": (FLEX_EXAMPLE | {"starts_per_hour": 121}, ["flex"]),
    "no_fit": (HRC_EXAMPLE | {"power": 400, "speed": 3000}, ["hrc"]),
    "comparison": (HRC_EXAMPLE | {"machine": "piston pump", "motor_frame": "225M"}, None),
}


def steady(text):
    """Without what any edit of the rule files would change."""
    return re.sub(r"(?<=\.yaml):\d+|(?<=\.csv):\d+|\b[0-9a-f]{12}\b", "…", text)


@pytest.mark.parametrize("name", DECISIONS)
def test_a_decision_as_text(engine, snapshot, name):
    blocks = decision_blocks(engine.decide(*DECISIONS[name]).record())
    snapshot(f"decisions/{name}.txt", steady(as_text(blocks)))


@pytest.mark.parametrize("name", ["flex", "comparison"])
def test_a_decision_as_markdown(engine, snapshot, name):
    blocks = decision_blocks(engine.decide(*DECISIONS[name]).record())
    snapshot(f"decisions/{name}.md", steady(as_markdown(blocks)))


def test_the_auditors_questions(engine, snapshot):
    record = engine.decide(FLEX_EXAMPLE, ["flex"]).record()
    blocks = [
        *why_blocks(why(record)),
        *why_blocks(why(record, "service_factor")),
        *why_not_blocks(why_not(record, "D 110")),
        *what_if_blocks(what_if(engine, record, {"starts_per_hour": 10})),
        *holds_blocks(how_far_it_holds(engine, record)),
    ]
    snapshot("decisions/questions.txt", steady(as_text(blocks)))


def test_users_words_stay_words_in_markdown():
    words = "<b>x</b> | [a](b) *c* `d` &amp; http://e"
    blocks = [Heading(words), Paragraph(words), Labelled([("A", words)]), Table(["A"], [[words]])]
    escaped = r"&lt;b>x&lt;/b> \| \[a\](b) \*c\* \`d\` &amp;amp; http\://e"
    assert as_markdown(blocks).count(escaped) == 4
