"""Whatever a user or a rule author types comes out as that text, and as nothing else."""

import io
import re
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

from explain.formats import FORMATS, render
from tests.reports.readers import Page, missing_from, pdf_pages
from tests.reports.records import recorded, toy_engine

TEXTS = {
    "script": "<script>alert(1)</script>",
    "formula": "=1+1",
    "quotes": '"a" \'b\' "]; x -> y [z="',
    "backslashes": r"C:\new\N \" \\ ends" + "\\",
    "entities": "&amp; &#60; #35; R&D",
    "markup": '</title></svg><b>x</b><img src="x"/> ]]> <!--',
    "templates": "{{ 7*7 }} %s %%{init: 1}%% `a` $$b$$ (c",
    "accents": "Kühlwasser Ø50 Łódź Насос Αντλία",
}
OTHER_SCRIPTS = "泵站 مضخة पंप 🔧"
every_format = pytest.mark.parametrize("name", FORMATS)
every_text = pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)


def with_text(toy, text):
    overrides = {"toy.service_factor": 3}
    return recorded(toy, {"torque": 100}, None, overrides, f"why {text}", reference=f"{text} tag")


def spelled_back(content):
    text = "".join("".join(pdf_pages(content)).split())
    return re.sub(r"\[U\+(\w+)\]", lambda found: chr(int(found[1], 16)), text)


@every_format
@every_text
def test_a_reference_and_a_reason_stay_text(toy, name, text):
    content = render(with_text(toy, text), name)
    assert missing_from(name, content, f"{text} tag", f"why {text}") == []


@every_text
def test_a_rule_authors_label_stays_text(text):
    record = recorded(toy_engine(label=text, source=text), {"torque": 100})
    assert [name for name in FORMATS if missing_from(name, render(record, name), text)] == []


@every_text
def test_a_machine_as_typed_and_a_user_name_stay_text(engine, text):
    record = recorded(engine, {"machine": f"zz {text}"}, ["flex"], user=f"by {text}")
    for name in ("html", "pdf"):
        assert missing_from(name, render(record, name), f"zz {text}", f"by {text}") == []
    assert [name for name in FORMATS if missing_from(name, render(record, name), "FLEX")] == []


@every_text
def test_text_adds_no_element(toy, text):
    def tags(record):
        drawn = ElementTree.fromstring(render(record, "svg")).iter()
        written = Page(render(record, "html")).elements
        return {element.tag for element in drawn}, [tag for tag, _ in written]

    assert tags(with_text(toy, text)) == tags(with_text(toy, "plain"))


def test_mermaid_finds_no_line_break_formula_or_icon_in_a_label():
    record = recorded(toy_engine(label=r"\n $$x$$ fa:fa-car"), {"torque": 100})
    label = "#92;<wbr>n #36;<wbr>#36;x#36;<wbr>#36; fa#58;<wbr>fa-car"
    assert label in render(record, "mermaid").decode()


@pytest.mark.parametrize("name", [name for name in FORMATS if name != "pdf"])
def test_any_script_is_kept(toy, name):
    content = render(with_text(toy, OTHER_SCRIPTS), name)
    assert missing_from(name, content, f"{OTHER_SCRIPTS} tag", f"why {OTHER_SCRIPTS}") == []


def test_the_pdf_spells_out_what_its_typeface_lacks_and_says_so(toy):
    content = render(with_text(toy, OTHER_SCRIPTS), "pdf")
    assert missing_from("pdf", content, "[U+6CF5][U+7AD9]", "[U+1F527]", "Unicode number") == []
    assert f"why{OTHER_SCRIPTS.replace(' ', '')}" in spelled_back(content)
    assert OTHER_SCRIPTS in PdfReader(io.BytesIO(content)).metadata.title


def test_the_shipped_rules_need_no_spelling_out(varied):
    text = "".join(render(record, "html").decode() for record in varied)
    record = varied[0] | {"reference": "".join(sorted(set(text)))}
    assert "[U+" not in "".join(pdf_pages(render(record, "pdf")))


@every_format
def test_the_longest_reference_and_reason_are_whole(toy, name):
    reference, reason = "W" * 199 + "!", "Agreed on site. " * 62 + "The end."
    record = recorded(
        toy, {"torque": 100}, None, {"toy.service_factor": 3}, reason, reference=reference
    )
    assert missing_from(name, render(record, name), reference, reason) == []


def test_a_reason_longer_than_a_page_is_whole(toy):
    record = recorded(toy, {"torque": 100}, None, {"toy.service_factor": 3}, "泵" * 1000)
    # It stands among the overrides, the factors and the notes; a page may end inside a number.
    assert "".join(pdf_pages(render(record, "pdf"))).count("+") >= 3000


@pytest.mark.parametrize("name", ["svg", "graphml", "dot", "mermaid", "html", "pdf"])
def test_a_control_character_is_spelled_out(toy, name):
    record = recorded(toy, {"torque": 100}, reference="a\x1b\x00b")
    assert missing_from(name, render(record, name), "a[U+001B][U+0000]b") == []
