"""The graph reduced to what one picture can hold: a card for each step and check that counted.

Table cells and quiet steps fold into the card that reads them, and other sizes into one card.
"""

import re
from dataclasses import dataclass, field
from itertools import groupby

import networkx as nx

from explain.answer import STATUS_WORDS, percent_used
from explain.graph import VERDICT, Graph, fact_node, graph_of
from explain.pictures.standings import (
    MARKED,
    VERDICT_WORDS,
    basis_words,
    rejected_sizes,
    size_in_view,
)
from explain.steps import Json, show
from kb.numbers import rounded, with_unit

REQUIRED = fact_node("required_torque")
_MOST_LISTED = 8


@dataclass
class Card:
    # input, step, check or verdict
    stage: str
    title: str
    value: str = ""
    details: list[str] = field(default_factory=list)
    # assumed, override, corrected, house rule
    marks: list[str] = field(default_factory=list)
    # a check's verdict, the result's status, or "folded"
    state: str = ""
    fact: str = ""
    tip: str = ""


@dataclass
class Outline:
    cards: dict[str, Card]
    edges: list[tuple[str, str]]


def outline_of(result: Json) -> Outline:
    graph = graph_of(result)
    checks = _checks_shown(result, graph)
    loose = [n for n in graph.predecessors(VERDICT) if n.startswith("fact:")]
    ends = [*checks, *loose, *([REQUIRED] if REQUIRED in graph else [])]
    wanted = set(ends).union(*(nx.ancestors(graph, node) for node in ends))
    if not size_in_view(result):
        wanted = {node for node in wanted if not node.startswith("step:")}
    kept = [n for n in graph if n in wanted and (n in ends or not _folds(graph, n))]
    cards = {node: _card(graph, node, kept) for node in kept}
    edges = [(source, node) for node in kept for source in _behind(graph, node, kept)[0]]
    if REQUIRED not in graph:
        cards[REQUIRED] = Card("step", "Required torque", "not derived", state="open")
    factors = {fact_node(factor["name"]) for factor in result["factors"]}
    factors.add(fact_node("nominal_torque"))
    for node in loose:
        edges.append((node, REQUIRED if node in factors and REQUIRED not in graph else VERDICT))
    for node in checks:
        reads = result["derivation"]["checks"][graph.nodes[node]["name"]]["reads"]
        if "required_torque" in reads and REQUIRED not in graph:
            edges.append((REQUIRED, node))
    edges = _without_guards(result, graph, edges)
    cards |= _folded_cards(result, graph, cards)
    cards[VERDICT] = _verdict_card(result)
    feeding = {source for source, _ in edges}
    edges += [
        (node, VERDICT)
        for node, card in cards.items()
        if card.stage in ("step", "check") and node not in feeding
    ]
    return Outline(cards, list(dict.fromkeys(edges)))


def _checks_shown(result: Json, graph: Graph) -> list[str]:
    derivation = result["derivation"]
    size, found = derivation["sizes"][derivation["shown"]]["size"], {}
    for node, data in graph.nodes(data=True):
        if data["kind"] != "check" or not data["used"] or data["verdict"] == "not_checked":
            continue
        is_general = "size" not in data
        counts = size_in_view(result) or data["verdict"] != "pass"
        if is_general or (data["size"] == size and counts):
            found[data["name"]] = node
    return [found[name] for name in derivation["checks"] if name in found]


def _without_guards(
    result: Json, graph: Graph, edges: list[tuple[str, str]]
) -> list[tuple[str, str]]:
    """An input that only switches a check on needs no edge of its own if it gets there anyway."""
    needed: Graph = nx.transitive_reduction(nx.DiGraph(edges))

    def is_guard(source: Json, target: Json) -> bool:
        if source.get("kind") != "input" or target.get("kind") != "check":
            return False
        demanded = result["derivation"]["checks"][target["name"]]["require"]
        return source["name"] not in re.findall(r"[\w.]+", demanded)

    return [
        edge
        for edge in edges
        if needed.has_edge(*edge) or not is_guard(*(graph.nodes.get(end, {}) for end in edge))
    ]


def _folds(graph: Graph, node: str) -> bool:
    data = graph.nodes[node]
    is_plain = data.get("quiet") and data.get("basis") == "catalogue" and "value" in data
    return bool(data["kind"] == "cell" or is_plain or data.get("displaced"))


def _behind(graph: Graph, node: str, kept: list[str]) -> tuple[list[str], list[str]]:
    """The cards that a node reads, and the nodes that fold into it on the way."""
    sources, folded = [], []
    for source in graph.predecessors(node):
        if source in kept:
            sources.append(source)
            continue
        folded.append(source)
        # What an override displaced has no say in the answer.
        if _folds(graph, source) and not graph.nodes[source].get("displaced"):
            further, deeper = _behind(graph, source, kept)
            sources += further
            folded += deeper
    return sources, folded


def _card(graph: Graph, node: str, kept: list[str]) -> Card:
    data = graph.nodes[node]
    card = _check_card(data) if data["kind"] == "check" else _step_card(data)
    bases = [data.get("basis")]
    for other in (graph.nodes[name] for name in _behind(graph, node, kept)[1]):
        if other.get("displaced"):
            card.details.append(f"in place of {other['shown']}")
        elif other["kind"] == "cell":
            bases.append(other.get("basis"))
            if other.get("printed") and other["name"] != data["name"]:
                card.details.append(f"{other['label']} is printed as {other['printed']}")
    if data.get("printed"):
        card.details.append(f"printed as {data['printed']}")
    card.marks = [basis_words(basis) for basis in MARKED if basis in bases]
    place = f"{data['file']}:{data['line']}" if "file" in data else ""
    card.tip = "\n".join(filter(None, [data.get("source"), place, data.get("reason")]))
    return card


def _step_card(data: Json) -> Card:
    title = " ".join(filter(None, [data["label"], data.get("symbol")]))
    is_told = data["kind"] == "input" and data["basis"] != "override"
    card = Card("input" if is_told else "step", title, data["shown"], fact=data["name"])
    card.details = [data["detail"]] if data.get("detail", card.value) != card.value else []
    if "value" not in data:
        card.state = "open"
    return card


def _check_card(data: Json) -> Card:
    details = [data["detail"]] if "detail" in data else []
    if data["verdict"] == "pass" and "margin" in data:
        details.append(f"margin {with_unit(rounded(data['margin'], 3), data.get('unit', ''))}")
    title = f"{data['label']}: {VERDICT_WORDS[data['verdict']]}"
    return Card("check", title, data.get("shown", ""), details, state=data["verdict"])


def _folded_cards(result: Json, graph: Graph, cards: dict[str, Card]) -> dict[str, Card]:
    others = [
        f"{data['label']}: {data['shown']}" + (" (assumed)" if data["basis"] == "assumed" else "")
        for node, data in graph.nodes(data=True)
        if data["kind"] == "input" and node not in cards and not data.get("displaced")
    ]
    rejected = [s for s in rejected_sizes(result) if s.size != size_in_view(result)]
    runs = []
    for (verdict, grounds), alike in groupby(rejected, lambda s: (s.verdict, s.grounds)):
        sizes = [standing.size for standing in alike]
        runs.append(f"{_span(result, sizes)}: {grounds} ({VERDICT_WORDS[verdict]})")
    count = f"{len(rejected)} {'smaller' if result['size'] else 'other'} size"
    outcome = "rejected" if all(s.verdict == "fail" for s in rejected) else "passed over"
    lists = {
        "other_inputs": ("input", "Other inputs", others),
        "rejected": ("check", f"{count}{'s' * (len(rejected) != 1)} {outcome}", _few(runs)),
        "not_checked": ("check", "Not checked", result["not_checked"]),
    }
    return {
        node: Card(stage, title, details=lines, state="folded")
        for node, (stage, title, lines) in lists.items()
        if lines
    }


def _span(result: Json, sizes: list[str]) -> str:
    every = [trial["size"] for trial in result["derivation"]["sizes"]]
    is_run = every.index(sizes[-1]) - every.index(sizes[0]) == len(sizes) - 1
    return f"{sizes[0]} to {sizes[-1]}" if is_run and len(sizes) > 2 else ", ".join(sizes)


def _few(lines: list[str]) -> list[str]:
    if len(lines) <= _MOST_LISTED:
        return lines
    return ["the smallest are left out here", *lines[-_MOST_LISTED:]]


def _verdict_card(result: Json) -> Card:
    details = [result["reason"]]
    if result["size"]:
        rated = show(result["rated_torque"], "Nm")
        details.insert(0, f"Selected: rated {rated}, {percent_used(result)} used.")
    if result["questions"]:
        details.append(f"Give {', '.join(question['input'] for question in result['questions'])}.")
    value = result["size"] or STATUS_WORDS[result["status"]]
    marks = [basis_words(basis) for basis in result["rests_on"]]
    return Card("verdict", result["name"], value, details, marks, result["status"])
