"""The forms for everyday changes, and the text editor, when things go wrong."""

import pytest

MARGIN, FILE = "/rules/change/margin", "/rules/change/file"
TYPED = {"share": "85", "machines": "crushers", "reason": "<b>They jam.</b>"}


@pytest.fixture
def editor(site):
    return site.visitor("edit")


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        ({"share": "0.85"}, "Give a percentage from 10 to 100."),
        ({"machines": "zorbs"}, "No machine is called 'zorbs'."),
        ({"reason": " "}, "Fill this in."),
        ({"catalogue": "none"}, "Choose one from the list."),
        ({"version": "earlier"}, "Your draft has changed in another window"),
    ],
)
def test_a_refused_form_keeps_what_was_typed(editor, wrong, words):
    page = editor.send(editor.get(MARGIN), MARGIN, TYPED | wrong)
    assert (page.status, words in page.text) == (422, True)
    assert page.forms[MARGIN]["machines"] == (TYPED | wrong)["machines"]
    assert "You have no unpublished changes" in editor.get("/rules/draft").text


def test_a_margin_is_listed_with_its_machines_and_can_be_removed(editor):
    editor.send(editor.get(MARGIN), MARGIN, TYPED)
    page = editor.get(MARGIN)
    assert "85 % on Plastic industry machines: Crushers;" in page.text
    editor.send(page, MARGIN, {"remove:Crushers": "on"})
    assert "You have no unpublished changes" in editor.get("/rules/draft").text


@pytest.mark.parametrize(
    "text", ["rules: 5", "[", "format: 1\nrules: [{derive: a, table: 3}, 7]", "\0</textarea>"]
)
def test_any_text_is_kept_and_its_mistake_is_located(editor, text):
    page = editor.send(editor.get(FILE, path="hrc/notes.yaml"), FILE, {"text": text})
    assert "hrc/notes.yaml:" in page.text and "It cannot be published like this" in page.text
    assert page.forms[FILE]["text"].strip() == text.replace("\0", "\ufffd")
    assert [editor.get(path).status for path in ("/rules/change", "/rules/draft", MARGIN)] == [
        200,
        200,
        409,
    ]


def test_a_file_that_was_changed_meanwhile_is_not_overwritten(editor):
    first = editor.get(FILE, path="hrc/checks.yaml")
    text = first.forms[FILE]["text"]
    editor.send(first, FILE, {"text": f"{text}# one"})
    page = editor.send(first, FILE, {"text": f"{text}# two"})
    assert (page.status, page.forms[FILE]["text"].endswith("# two")) == (409, True)
    assert "# one" in editor.get(FILE, path="hrc/checks.yaml").forms[FILE]["text"]


@pytest.mark.parametrize(
    "path", ["hrc/printed.lock.yaml", "../x.yaml", "hrc/../../x.csv", "hrc/x.py", ""]
)
def test_only_rule_files_inside_the_book_are_opened(editor, path):
    assert editor.get(FILE, path=path).status == 404
