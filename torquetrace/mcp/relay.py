"""A decision as an assistant passes it on: compact data, with every figure already in words."""

import re
from collections.abc import Callable

from pydantic import BaseModel, Field

from explain.answer import headline
from explain.steps import show
from explain.why import place_of
from kb.book import RATED, REQUIRED, SERVICE
from torquetrace.http.replies.terms import Answer, Status
from torquetrace.log.chain import Json

MOST_CHOICES = 25
_WORD = re.compile(r"[^\W_]+")


class Result(BaseModel):
    catalogue: str
    status: Status
    size: str | None
    verdict: str = Field(description="Quote this: its figures are rounded safely.")
    reason: str
    order_code: str = ""
    service_factor: float | None
    required_torque: float | None = Field(description="Nm")
    rated_torque: float | None = Field(description="Nm")
    citations: list[str] = Field(
        default_factory=list,
        description="Each factor and the size, with its printed table and its rule file and line.",
    )


class Question(BaseModel):
    input: str = Field(description="The duty input that takes the answer.")
    question: str
    why: str
    unit: str = ""
    choices: list[Answer]
    more_choices: int = Field(0, description="How many choices are not listed.")
    instead: list[str] = Field(description="Other inputs that would do.")
    catalogues: list[str]


class Remarks(BaseModel):
    catalogues: list[str] = Field(description="Those that these hold for.")
    texts: list[str]


class Relayed(BaseModel):
    summary: str
    inputs: dict[str, str] = Field(description="As they were understood.")
    results: list[Result]
    questions: list[Question]
    assumptions: list[Remarks]
    not_checked: list[Remarks]
    notes: list[Remarks]


def relayed(record: Json) -> Relayed:
    results = record["results"]
    # Before a catalogue has an answer, nothing was checked and its caveats are only noise.
    answered = [result for result in results if result["status"] != "needs_input"]
    return Relayed(
        summary=_summary(results),
        inputs={item["name"]: _as_understood(item) for item in record["inputs"]},
        results=list(map(_result, results)),
        questions=list(map(_question, record["questions"])),
        assumptions=_gathered(answered, lambda r: [item["text"] for item in r["assumptions"]]),
        not_checked=_gathered(answered, lambda result: result["not_checked"]),
        notes=_gathered(results, _notes),
    )


def _notes(result: Json) -> list[str]:
    notes = list(result["notes"])
    if suggested := result["preliminary"]:
        notes.append(f"The maker's motor table suggests {suggested['size']}. {suggested['reason']}")
    return notes


def _summary(results: list[Json]) -> str:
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


def _as_understood(item: Json) -> str:
    typed, read = show(item["typed"]), item["read_as"]
    if read is None:
        return f"'{typed}' (unclear)"
    repeats = read.replace(" ", "").startswith(typed.replace(" ", ""))
    repeats |= set(_WORD.findall(typed.lower())) <= set(_WORD.findall(read.lower()))
    return str(read if repeats else f"{read} (from '{typed}')")


def _result(result: Json) -> Result:
    # Twelve digits lose the floats' noise, and nothing that a comparison depends on.
    figures = {
        key: result[key] and float(f"{result[key]:.12g}") for key in (SERVICE, REQUIRED, RATED)
    }
    citations = _citations(result) if result["status"] != "needs_input" else []
    return Result.model_validate(
        result | figures | {"verdict": headline(result), "citations": citations}
    )


def _citations(result: Json) -> list[str]:
    factors = [
        f"{factor['label']} {show(factor['value']).replace('_', ' ')}"
        + provenance(factor["basis"], factor["source"], place_of(factor))
        for factor in result["factors"]
    ]
    return factors + [
        f"{row['label']} {row['name']}" + provenance(None, row["source"], place_of(row))
        for row in result["data_sheet"][:1]
    ]


def provenance(basis: str | None, source: str | None, place: str = "") -> str:
    """In brackets: the table's heading, the basis unless it is the catalogue, and the place."""
    words = {"catalogue": "", "house": "house rule"}.get(basis or "", basis)
    told = ", ".join(filter(None, (source, words, place)))
    return f" [{told}]" if told else ""


def _question(question: Json) -> Question:
    choices = question["choices"]
    shown = {"choices": choices[:MOST_CHOICES], "more_choices": len(choices[MOST_CHOICES:])}
    return Question.model_validate(question | shown)


def _gathered(results: list[Json], texts_of: Callable[[Json], list[str]]) -> list[Remarks]:
    """Each text once, the most widely shared first."""
    sayers: dict[str, list[str]] = {}
    for result in results:
        for text in texts_of(result):
            sayers.setdefault(text, []).append(result["catalogue"])
    groups: dict[tuple[str, ...], list[str]] = {}
    for text, catalogues in sorted(sayers.items(), key=lambda pair: -len(pair[1])):
        groups.setdefault(tuple(catalogues), []).append(text)
    return [Remarks(catalogues=list(key), texts=texts) for key, texts in groups.items()]
