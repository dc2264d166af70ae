"""Text that is not Unicode is read rightly, or refused."""

import pytest

from torquetrace.base.errors import UnusableError

WESTERN = [
    "Öl", "Größe", "Rührer „Süd“", "LÜFTER", "GEBLÄSE Ö-1", "Maß ½", "Welle Ø 40", "ø40", "40°",
    "20 m³/h", "3×2,5 mm²", "5 µm", "120 €", "Nº 3", "1ª etapa", "Presión", "¿Cuál?", "Baño",
    "Estação", "Conexões", "É", "pompe à eau", "d’huile", "jusqu’à", "agréée", "«\xa0Été\xa0»",
    "cœur", "Chaudière", "Pumpe – alt", "Nord–Süd", "Teflon®", "più", "Kværn på", "Škoda", "±5",
]  # fmt: skip
OTHERS = [
    ("cp1251", "Насос"), ("cp1251", "ДЫМОСОС"), ("cp1251", "М-1 Вентилятор"), ("koi8-r", "Насос"),
    ("cp866", "Насос воды"), ("cp1253", "Αντλία"), ("cp932", "ポンプ"), ("cp932", "送風機"),
    ("gbk", "水泵"), ("big5", "冷卻水泵"), ("cp949", "펌프"), ("cp850", "Rührer"),
    ("cp850", "Gebläse"), ("cp850", "Presión"), ("cp850", "Chaudière"), ("mac-roman", "Lüfter"),
    ("mac-roman", "Gebläse"), ("mac-roman", "Presión"), ("cp1250", "Čerpadlo"),
    ("cp1250", "Przenośnik taśmowy, młyn"), ("cp1250", "Míchačka"), ("cp1254", "Karıştırıcı"),
    ("cp1250", "Keverő"), ("cp1250", "Maşină"), ("cp1255", "משאבה"), ("cp1256", "مضخة"),
]  # fmt: skip


def a_list(tag, encoding):
    return f"Tag;kW;rpm\n{tag};5;990\n".encode(encoding)


@pytest.mark.parametrize("tag", WESTERN)
def test_one_western_word_is_read(size, tag):
    assert size(a_list(tag, "cp1252")).rows[0]["reference"].split() == tag.split()


@pytest.mark.parametrize(("encoding", "tag"), OTHERS)
def test_another_code_page_is_suggested_and_then_read(size, encoding, tag):
    with pytest.raises(UnusableError, match=f"line 2 .* --encoding .*Likely: .*{encoding} "):
        size(a_list(tag, encoding))
    assert size(a_list(tag, encoding), encoding=encoding).rows[0]["reference"] == tag


def test_one_line_far_down_is_noticed(size):
    content = a_list("Rührer", "cp1252") + b"P;5;990\n" * 5000 + "Насос;5;990\n".encode("cp1251")
    with pytest.raises(UnusableError, match=r"line 5003 .*cp1251 \('Насос'\)"):
        size(content)


@pytest.mark.parametrize("name", ["Windows-1251", " CP 1251 ", "1251"])
def test_json_lines_and_spellings_of_a_name(size, name):
    content = '{"tag": "Насос", "kW": 5, "rpm": 990}'.encode("cp1251")
    assert size(content, encoding=name).rows[0]["reference"] == "Насос"


@pytest.mark.parametrize("marked", ["utf-8-sig", "utf-16"])
def test_a_byte_order_mark_outranks_the_name(size, marked):
    assert size(a_list("Насос", marked), encoding="cp850").rows[0]["reference"] == "Насос"


@pytest.mark.parametrize(
    "name", ["klingon", "base64", "rot13", "unicode_escape", "undefined", "\0"]
)
def test_an_unknown_name(size, name):
    with pytest.raises(UnusableError, match="is not known; give a name such as cp1251"):
        size(a_list("P-1", "ascii"), encoding=name)


def test_a_name_that_does_not_fit(size):
    with pytest.raises(UnusableError, match="it is not utf-8 text"):
        size(a_list("Насос", "cp1251"), encoding="UTF8")
