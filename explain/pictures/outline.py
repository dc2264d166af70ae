"""The graph reduced to what one picture can hold: a card for each step and check that counted.

Table cells and quiet steps fold into the card that reads them, and other sizes into one card.
"""

import re
from dataclasses import dataclass

import networkx as nx

from explain.graph import VERDICT, Graph, fact_node, graph_of
from explain.pictures.card_texts import Card, check_card, folded_cards, step_card, verdict_card
from explain.pictures.standings import MARKED, basis_words
from explain.records import size_in_view
from explain.steps import Json

REQUIRED = fact_node("required_torque")


@dataclass
class Outline:
    cards: dict[str, Card]
    edges: list[tuple[str, str]]


def outline_of(result: Json) -> Outline:
    graph = graph_of(result)
    # What an override displaced has no say in the answer, nor has what led to it.
    displaced = [node for node, data in graph.nodes(data=True) if data.get("displaced")]
    graph.remove_edges_from(list(graph.in_edges(displaced)))
    checks = _checks_shown(result, graph)
    tied = [node for node in graph.predecessors(VERDICT) if node.startswith("fact:")]
    loose = [node for node in tied if not nx.descendants(graph, node).intersection(tied)]
    ends = [*checks, *loose, *([REQUIRED] if REQUIRED in graph else [])]
    wanted = set(ends).union(*(nx.ancestors(graph, node) for node in ends))
    if not size_in_view(result):
        wanted = {node for node in wanted if not node.startswith("step:")}
    kept = [n for n in graph if n in wanted and (n in ends or not _folds(graph, n))]
    cards = {node: _card(graph, node, kept) for node in kept}
    edges = [(source, node) for node in kept for source in _behind(graph, node, kept)[0]]
    if REQUIRED not in graph:
        cards[REQUIRED] = Card("step", "Required torque", "not derived", state="open")
        edges += _around_missing_torque(result, graph, checks)
    edges = _without_guards(result, graph, [edge for edge in edges if edge[0] in cards])
    cards |= folded_cards(result, graph, cards)
    cards[VERDICT] = verdict_card(result)
    feeding = {source for source, _ in edges}
    edges += [
        (node, VERDICT)
        for node, card in cards.items()
        if (card.stage in ("step", "check") or node in kept) and node not in feeding
    ]
    return Outline(cards, list(dict.fromkeys(edges)))


def _around_missing_torque(result: Json, graph: Graph, checks: list[str]) -> list[tuple[str, str]]:
    """A rule that never fired left no edges: these lead from how far it got to what waits on it."""
    derivation = result["derivation"]
    waiting = [
        node
        for node in checks
        if "required_torque" in derivation["checks"][graph.nodes[node]["name"]]["reads"]
    ]
    names = ["nominal_torque", *(factor["name"] for factor in result["factors"])]
    # With the rating known, a stop that holds up the torque check lies before the demand.
    if derivation["sizes"][derivation["shown"]]["rated_torque"] is not None:
        complaints = " ".join(graph.nodes[node].get("detail", "") for node in waiting)
        stopped = (step for step in derivation["steps"] if "stop" in step)
        names += [step["name"] for step in stopped if step["stop"]["text"] in complaints]
    reached = [node for node in map(fact_node, names) if node in graph]
    last = [node for node in reached if not nx.descendants(graph, node).intersection(reached)]
    return [*((node, REQUIRED) for node in last), *((REQUIRED, node) for node in waiting)]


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
        if _folds(graph, source):
            further, deeper = _behind(graph, source, kept)
            sources += further
            folded += deeper
    return sources, folded


def _card(graph: Graph, node: str, kept: list[str]) -> Card:
    data = graph.nodes[node]
    card = check_card(data) if data["kind"] == "check" else step_card(data)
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
