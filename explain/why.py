"""Why this size, and why this fact: queries on the explanation graph."""

import networkx as nx

from engine.errors import InputError
from explain.blocks import Block, Heading, Labelled, Paragraph, Table, under
from explain.graph import VERDICT, Graph, graph_of, size_node
from explain.records import results_of, size_in_view
from explain.steps import Json, shown_margin
from kb.constructs.input import plain_word
from kb.diagnostics import did_you_mean

_FIELDS = ("name", "label", "kind", "value", "shown", "detail", "basis", "source", "file", "line")
_CHECK_FIELDS = ("name", "label", "verdict", "shown", "detail", "margin", "unit", "build")


def check_json(node: Json) -> Json:
    return {key: node.get(key) for key in (*_CHECK_FIELDS, "basis", "source", "file", "line")}


def checks_into(graph: Graph, *targets: str, used: bool = True) -> list[Json]:
    nodes = (graph.nodes[node] for target in targets for node in graph.predecessors(target))
    return [check_json(n) for n in nodes if n["kind"] == "check" and n["used"] == used]


def why(record: Json, fact: str = "size", catalogue: str | None = None) -> Json:
    """An answer for each catalogue that has the fact, by its name, label or symbol."""
    answers: list[Json] = []
    names = {"size": None}
    for result in results_of(record, catalogue):
        graph = graph_of(result)
        facts = _facts(graph, result)
        names |= dict.fromkeys(graph.nodes[node]["name"] for node in facts)
        head = {"catalogue": result["catalogue"], "name": result["name"]}
        if plain_word(fact) == "size":
            answers.append(head | _why_this_size(graph, result))
        elif node := _find(graph, facts, fact):
            answers.append(head | {"fact": graph.nodes[node]["name"], "steps": _trace(graph, node)})
    if not answers:
        advice = did_you_mean(fact, names)
        raise InputError({"fact": f"this decision has no '{fact[:80]}'. {advice}"})
    return {"id": record["id"], "answers": answers}


def _facts(graph: Graph, result: Json) -> list[str]:
    """Facts of the duty, and those of the chosen or nearest build."""
    derivation = result["derivation"]
    sizes = (None, derivation["sizes"][derivation["shown"]]["size"])
    return [
        node
        for node, data in graph.nodes(data=True)
        if node.startswith("fact:")
        or (node.startswith("step:") and data["used"] and data.get("size") in sizes)
    ]


def _find(graph: Graph, facts: list[str], words: str) -> str | None:
    for key in ("name", "label", "symbol"):
        for node in facts:
            if plain_word(graph.nodes[node].get(key, "")) == (plain_word(words) or None):
                return node
    return None


def _trace(graph: Graph, start: str) -> list[Json]:
    """The fact and all that it rests on, each once, with its depth in the tree."""
    tree = nx.dfs_tree(graph.reverse(copy=False), start)
    depths = nx.shortest_path_length(tree, start)
    return [
        {"node": node, "depth": depths[node], "rests_on": list(graph.predecessors(node))}
        | {key: graph.nodes[node].get(key) for key in (*_FIELDS, "reason", "printed", "typed")}
        for node in nx.dfs_preorder_nodes(tree, start)
    ]


def _why_this_size(graph: Graph, result: Json) -> Json:
    size = size_in_view(result)
    return {
        "fact": "size",
        "headline": graph.nodes[VERDICT]["shown"],
        "reason": graph.nodes[VERDICT]["detail"],
        "decided_by": result["decided_by"],
        "size": size,
        "checks": checks_into(graph, *([size_node(size)] if size else []), VERDICT),
    }


def place_of(item: Json) -> str:
    return f"{item['file']}:{item['line']}" if item["file"] else ""


def checks_table(checks: list[Json]) -> Table:
    rows = [
        (
            check["label"],
            check["verdict"].replace("_", " "),
            check["shown"] or check["detail"] or "",
            shown_margin(check["margin"], check["unit"] or ""),
            check["source"] or "house rule",
        )
        for check in checks
    ]
    return Table(("Check", "Verdict", "Figures", "Margin", "Source"), rows)


def why_blocks(answered: Json) -> list[Block]:
    blocks: list[Block] = []
    for answer in answered["answers"]:
        if "steps" not in answer:
            blocks += [Heading(answer["headline"]), Paragraph(answer["reason"])]
            blocks.append(checks_table(answer["checks"]))
            continue
        steps = answer["steps"]
        title = f"{answer['name']}: why {steps[0]['label'].lower()} is {steps[0]['shown']}"
        table = Table(("Step", "Value", "How", "Basis", "Source", "File"), list(map(_row, steps)))
        reasons = dict.fromkeys(_reason(step) for step in steps if step["reason"])
        blocks += [Heading(title), table, Labelled(under("Reasons", reasons))]
    return blocks


def _row(step: Json) -> tuple[str, ...]:
    label = "table cell" if step["kind"] == "cell" and "." not in step["name"] else step["label"]
    label += " (displaced)" if step["node"].startswith("displaced:") else ""
    how = step["detail"] or (f"typed '{step['typed']}'" if step["typed"] else "")
    indented = "· " * step["depth"] + label
    return indented, step["shown"], how, step["basis"], step["source"] or "", place_of(step)


def _reason(step: Json) -> str:
    printed = f" (printed {step['printed']})" if step["printed"] else ""
    return f"{step['label']}{printed}: {step['reason']}"
