"""Whether bytes that are not UTF-8 read as Western text, and which code pages they may be in.

Nothing in such a file says so, and guesses from a few words are often wrong. So another code page
is only ever suggested.
"""

import re
import unicodedata
from collections.abc import Collection

from torquetrace.batch.cells import shown

_WORD = re.compile(rb"[A-Za-z\x80-\xff]{1,60}")
# Headers are matched whichever byte stands for the degree sign.
_DEGREES = re.compile(rb"[\x80-\xff]{1,2}[CF]")

# The accented letters of German, French, Spanish and Catalan, Portuguese, Italian, Dutch, Nordic.
_ALPHABETS = (
    "äöüßé", "àâæçéèêëîïôœùûüÿ", "áéíóúñüàèòçï", "áàâãçéêíóôõúü", "àèéìòù", "éèëïöü", "åäöæøé",
)  # fmt: skip
_LETTER = "[A-Za-zÀ-ÖØ-öø-ÿŒœŠ]"
_SMALL = "[a-zß-öø-ÿœ]"
# Signs that stand between words, before one or after one.
_PUNCTUATION = re.compile(
    rf"[\xa0\xad×·°…±ºªµØ]|(?<!{_LETTER})[„‚“”‘«»‹›¿¡§€£¥•÷©¼½¾]+(?![\x80-\xff]{{3}})"
    rf"|[“”‘«»‹›®™©²³¹†‡€£¼½¾]+(?!{_LETTER})|(?<=m)[²³](?![a-z]{{2}})|[’´–—]"
)
_MISPLACED = re.compile(
    # a capital inside a word
    rf"{_SMALL}[À-ÖÙ-ÞŒ]|{_LETTER}[À-ÖÙ-ÞŒ]{_SMALL}|{_LETTER}Š|^Š$|Ÿ"
    # Central European č, ě, ů, ś, ő, ă and ş
    rf"|[èÈ][aeiouk]|[ìù]{_SMALL}|œ(?![uid])|õ(?!e)|ã(?![oeism]|$)|(?<![Nn])º[a-z]{{2}}"
    # Mac Roman's ó, ñ and í
    r"|[a-z][–—][a-z]{1,2}$|[a-z]{3}(?<!qu)’[aeo]|^[LM]’[nq][a-z]"
    # Shift-JIS, as a heap of different signs
    r"|([‘’“”•–—‹›„‚†‡])(?!\1)[‘’“”•–—‹›„‚†‡]{2}"
)
_LONE_LETTERS = "àáäåèéíóöøü"
# A foreign maker's name may stand among many Western words.
_ODD_SHARE = 0.1

_RUSSIAN = "оеаинтсрвлкмдпуяыьгзбчйі"
_WESTERN = "äöüßéèêàçáíóúñãõ"
# each with the commonest of its letters beyond ASCII
_CODE_PAGES = {
    "cp1251": _RUSSIAN, "koi8-r": _RUSSIAN, "cp866": _RUSSIAN, "cp1253": "αοιετσνηυρπκμλςάέίόήύ",
    "cp850": _WESTERN, "mac-roman": _WESTERN, "cp1250": "áéíýčěřšžůąćęłńóśżőűöüăşţ",
    "cp1254": "çğıöşü", "cp1257": "ąčęėįšųūžāēīņļ", "cp1255": "יוהלארתבמשנעםדקח",
    "cp1256": "اليمونرتبةعدسفكحخض",
}  # fmt: skip
# each with the first bytes of its everyday characters
_EAST_ASIAN = {
    "cp932": range(0x82, 0x99), "gbk": range(0xB0, 0xD8), "big5": range(0xA4, 0xC7),
    "cp949": range(0xB0, 0xC9),
}  # fmt: skip
_MOST_SUGGESTED = 3


def words_in(line: bytes) -> list[bytes]:
    """Those that are not plain ASCII."""
    return [w for w in _WORD.findall(line) if not (w.isascii() or _DEGREES.fullmatch(w))]


def foreign_words(words: Collection[bytes]) -> list[bytes]:
    """Those that show the text not to be Windows-1252; none if it may be."""
    texts = {word: word.decode("cp1252", "replace") for word in words}
    odd = [word for word, text in texts.items() if not _is_western(text)]
    other_script = any(re.search("[À-ÖØ-öø-ÿ]{4}", texts[word]) for word in odd)
    return odd if other_script or len(odd) > _ODD_SHARE * len(words) else []


def _is_western(word: str) -> bool:
    return not _MISPLACED.search(word) and all(map(_fits_an_alphabet, _PUNCTUATION.split(word)))


def _fits_an_alphabet(word: str) -> bool:
    word = word.removeprefix("Š").removesuffix("ø").lower()
    accented = [letter for letter in word if not letter.isascii()]
    if len(accented) == len(word):
        return len(word) < 2 and word in _LONE_LETTERS
    in_a_row = re.search(r"[^\x00-\x7f]{3}", word)
    return not in_a_row and any(set(accented) <= set(letters) for letters in _ALPHABETS)


def suggestions(words: Collection[bytes], example: bytes) -> str:
    """The likeliest code pages, each with what it makes of the example."""
    scores = {name: _score(words, name) for name in (*_CODE_PAGES, *_EAST_ASIAN)}
    ranked = sorted(scores, key=lambda name: -scores[name])[:_MOST_SUGGESTED]
    return ", ".join(
        f"{name} ('{shown(example.decode(name, 'replace'), 24)}')"
        for name in ranked
        if scores[name] >= 0.7 * scores[ranked[0]]
    )


def _score(words: Collection[bytes], name: str) -> float:
    """The share of the characters beyond ASCII that are common ones, in likely words."""
    common = total = 0.0
    for word in words:
        text = word.decode(name, "replace")
        letters = [letter for letter in text if not letter.isascii()]
        total += len(letters)
        if name in _EAST_ASIAN:
            weight = 0.4 if re.search("[A-Za-z]{2}", text) else 0.9
            first_bytes = (letter.encode(name, "replace")[0] for letter in letters)
            common += weight * sum(byte in _EAST_ASIAN[name] for byte in first_bytes)
            continue
        is_latin = unicodedata.name(_CODE_PAGES[name][0]).startswith("LATIN")
        if is_latin == (len(letters) < len(text)):
            weight = 1 if text[1:] == text[1:].lower() else 0.8 if text.isupper() else 0.4
            common += weight * sum(letter.lower() in _CODE_PAGES[name] for letter in letters)
    return common / max(total, 1)
