"""The one view of several catalogues' results: their figures in columns, and each caveat once."""

from collections.abc import Callable
from typing import Annotated, NamedTuple

from typing_extensions import TypedDict

from engine.record.result import Result
from engine.record.terms import about
from explain.words import compared_words, outcome_words, percent_used, show, torque_words

Texts = Callable[[Result], list[str]]


class Remarks(TypedDict):
    """Assumptions, notes or things not checked, which some catalogues share."""

    catalogues: Annotated[list[str], about("Those that these hold for.")]
    texts: list[str]


class Figures(NamedTuple):
    """One result's main figures in words. Each is empty where the result has none."""

    outcome: str
    factor: str
    required: str
    rated: str
    used: str
    decided_by: str
    # by name
    compared: dict[str, str]


def figures_for(result: Result, *, short: bool = False) -> Figures:
    factor = result["service_factor"]
    return Figures(
        outcome_words(result["status"], result["size"]),
        "" if factor is None else show(factor),
        *torque_words(result, short=short),
        percent_used(result),
        result["decided_by"] or ("smallest size" if result["size"] else ""),
        {name: shown for name, (_, shown) in compared_words(result).items()},
    )


def assumed(result: Result) -> list[str]:
    return [assumption["text"] for assumption in result["assumptions"]]


def shared_remarks(results: list[Result], texts_of: Texts) -> list[Remarks]:
    """Each text once, grouped by the catalogues that say it."""
    sayers: dict[str, list[str]] = {}
    for result in results:
        for text in texts_of(result):
            sayers.setdefault(text, []).append(result["catalogue"])
    groups: dict[tuple[str, ...], list[str]] = {}
    for text, catalogues in sayers.items():
        groups.setdefault(tuple(catalogues), []).append(text)
    return [{"catalogues": list(key), "texts": texts} for key, texts in groups.items()]


class SideBySide:
    """What the results of one decision have to be compared by."""

    def __init__(self, results: list[Result]) -> None:
        self.selected = [result for result in results if result["size"]]
        # of the further figures, by name
        self.labels = {item["name"]: item["label"] for r in results for item in r["compared"]}
        self.assumed = _lines(self.selected, assumed)
        self.not_checked = _lines(self.selected, lambda result: result["not_checked"])
        self.notes = _lines(results, lambda result: result["notes"])


def _lines(results: list[Result], texts_of: Texts) -> list[str]:
    """What all of them say comes first; the rest names its catalogues."""
    names, lines = {result["catalogue"]: result["name"] for result in results}, []
    groups = shared_remarks(results, texts_of)
    for group in sorted(groups, key=lambda group: len(group["catalogues"]) != len(results)):
        whose, texts = [names[catalogue] for catalogue in group["catalogues"]], group["texts"]
        lead = "" if len(whose) == len(results) else f"{', '.join(whose)}: "
        lines += [lead + text for text in (texts if texts[0].endswith(".") else ["; ".join(texts)])]
    return lines
