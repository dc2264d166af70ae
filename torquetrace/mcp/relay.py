"""A decision as an assistant passes it on: compact data, with every figure already in words."""

import re
from typing import Annotated

from typing_extensions import TypedDict

from engine.record.decision import InputAsRead, Record, SharedQuestion
from engine.record.result import Answer, DataSheetRow, Result
from engine.record.terms import Placed, about
from explain.records import answer_of
from explain.side_by_side import Remarks, Texts, assumed, shared_remarks
from explain.words import basis_words, edition_words, headline, place_words, show
from kb.book import RATED, REQUIRED, SERVICE

MOST_CHOICES = 25
_WORD = re.compile(r"[^\W_]+")


class RelayedResult(Answer):
    """One catalogue's answer."""

    catalogue: str
    verdict: Annotated[str, about("Quote this: its figures are rounded safely.")]
    citations: Annotated[list[str], about("Each factor and the size, with its table and line.")]


class RelayedQuestion(SharedQuestion):
    """A question to put to the user."""

    more_choices: Annotated[int, about("How many choices are not listed.")]


class Caveats(TypedDict):
    """What the user must be told beside the sizes."""

    assumptions: list[Remarks]
    not_checked: list[Remarks]
    notes: list[Remarks]


class Relayed(Caveats):
    """A decision, as an assistant passes it on."""

    summary: str
    inputs: Annotated[dict[str, str], about("As they were understood.")]
    results: list[RelayedResult]
    questions: list[RelayedQuestion]


def relayed(record: Record) -> Relayed:
    results = record["results"]
    # Before a catalogue has an answer, nothing was checked and its caveats are only noise.
    answered = [result for result in results if result["status"] != "needs_input"]
    return {
        "summary": _summary(results),
        "inputs": {item["name"]: _as_understood(item) for item in record["inputs"]},
        "results": list(map(_result, results)),
        "questions": list(map(_question, record["questions"])),
        "assumptions": _widest_first(answered, assumed),
        "not_checked": _widest_first(answered, lambda result: result["not_checked"]),
        "notes": _widest_first(results, _notes),
    }


def _notes(result: Result) -> list[str]:
    notes = list(result["notes"])
    if suggested := result["preliminary"]:
        notes.append(f"The maker's motor table suggests {suggested['size']}. {suggested['reason']}")
    return notes


def _summary(results: list[Result]) -> str:
    if "judged" in results[0] and results[0]["status"] == "no_fit":
        return f"{headline(results[0])}."
    sentences = []
    for status, lead in (
        ("selected", "Selected"),
        ("no_fit", "No size fits"),
        ("refer", "Refer to the maker"),
        ("needs_input", "No size until the user answers"),
    ):
        names = [f"{r['name']} {r['size'] or ''}".strip() for r in results if r["status"] == status]
        sentences += [f"{lead}: {', '.join(names)}."] if names else []
    return " ".join(sentences)


def _as_understood(item: InputAsRead) -> str:
    typed, read = show(item["typed"]), item["read_as"]
    if read is None:
        return f"'{typed}' (unclear)"
    repeats = read.replace(" ", "").startswith(typed.replace(" ", ""))
    repeats |= set(_WORD.findall(typed.lower())) <= set(_WORD.findall(read.lower()))
    return read if repeats else f"{read} (from '{typed}')"


def _result(result: Result) -> RelayedResult:
    answer = answer_of(result)
    for key in (SERVICE, REQUIRED, RATED):
        # Twelve digits lose the floats' noise, and nothing that a comparison depends on.
        answer[key] = answer[key] and float(f"{answer[key]:.12g}")
    citations = _citations(result) if result["status"] != "needs_input" else []
    return RelayedResult(
        catalogue=result["catalogue"], verdict=headline(result), citations=citations, **answer
    )


def _citations(result: Result) -> list[str]:
    factors = [
        f"{factor['label']} {show(factor['value']).replace('_', ' ')}"
        + provenance(factor["basis"], factor["source"], factor)
        for factor in result["factors"]
    ]
    sizes = [
        f"{row['label']} {row['name']}" + provenance(None, row["source"], row)
        for row in result["data_sheet"][:1]
    ]
    return [*factors, *sizes, *filter(None, [edition_words(result)])]


def provenance(
    basis: str | None, source: str | None, at: Placed | DataSheetRow | None = None
) -> str:
    """In brackets: the table's heading, the basis unless it is the catalogue, and the place."""
    words = basis_words(basis) if basis and basis != "catalogue" else ""
    told = ", ".join(filter(None, (source, words, at and place_words(at["file"], at["line"]))))
    return f" [{told}]" if told else ""


def _question(question: SharedQuestion) -> RelayedQuestion:
    choices = question["choices"]
    return {
        **question,
        "choices": choices[:MOST_CHOICES],
        "more_choices": len(choices[MOST_CHOICES:]),
    }


def _widest_first(results: list[Result], texts_of: Texts) -> list[Remarks]:
    return sorted(shared_remarks(results, texts_of), key=lambda group: -len(group["catalogues"]))
