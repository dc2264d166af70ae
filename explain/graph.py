"""A result's derivation as a networkx DAG, from inputs and table cells to the verdict.

Node kinds: input, cell, factor, formula, check, size and verdict. Attributes are plain strings and
numbers, so that every exchange format can carry them.
"""

from typing import TYPE_CHECKING, Any

import networkx as nx

from explain.answer import headline
from explain.steps import Json, StepView, build_name, check_view, show, step_view

if TYPE_CHECKING:
    Graph = nx.DiGraph[str]
else:
    Graph = nx.DiGraph

VERDICT = "verdict"


def fact_node(name: str) -> str:
    return f"fact:{name}"


def size_node(size: str) -> str:
    return f"size:{size}"


def graph_of(result: Json) -> Graph:
    return _Builder(result).build()


class _Builder:
    def __init__(self, result: Json) -> None:
        self.result, self.derivation = result, result["derivation"]
        self.graph = Graph(catalogue=result["catalogue"], name=result["name"])

    def build(self) -> Graph:
        derivation, result = self.derivation, self.result
        for told in derivation["inputs"]:
            self._step(told, fact_node(told["name"]), {})
        for step in derivation["steps"]:
            self._step(step, fact_node(step["name"]), {})
        self._add(
            VERDICT,
            kind="verdict",
            label=result["name"],
            shown=headline(result),
            verdict=result["status"],
            detail=result["reason"],
        )
        shown_steps: dict[str, str] = {}
        for number, attempt in enumerate(derivation["general"]):
            shown_steps |= self._attempt(attempt, f"any:{number}", VERDICT, "")
        for index, trial in enumerate(derivation["sizes"]):
            steps = self._size(index, trial)
            if index == derivation["shown"]:
                shown_steps |= steps
        for outcome in derivation["skipped"]:
            self._check(outcome, f"check:skipped:{outcome['check']}", VERDICT, {}, used=True)
        if result["size"]:
            self._attempt(derivation["closing"], "chosen", VERDICT, result["size"], shown_steps)
        # Where chaining stopped short, what it did derive is still part of the verdict's grounds.
        for name in ("nominal_torque", *(factor["name"] for factor in result["factors"])):
            self._tie_to_verdict(fact_node(name))
        for step in derivation["steps"]:
            if "stop" in step and not result["size"]:
                self._tie_to_verdict(fact_node(step["name"]))
        return self.graph

    def _tie_to_verdict(self, node: str) -> None:
        if node in self.graph and not nx.has_path(self.graph, node, VERDICT):
            self.graph.add_edge(node, VERDICT)

    def _add(self, node: str, **attributes: Any) -> None:
        kept = {key: value for key, value in attributes.items() if value not in (None, "")}
        self.graph.add_node(node, **kept)

    def _link(self, reads: list[str], local: dict[str, str], node: str) -> None:
        for name in reads:
            source = local.get(name, fact_node(name))
            if source in self.graph and source != node:
                self.graph.add_edge(source, node)

    def _step(self, step: Json, node: str, local: dict[str, str], **more: Any) -> None:
        view = step_view(self.derivation, step)
        kind = {"input": "input", "formula": "formula", "text": "formula"}.get(view.kind, "factor")
        self._add(
            node,
            kind=kind,
            name=view.name,
            label=view.label,
            symbol=view.symbol,
            value=view.value,
            unit=self.derivation["facts"][view.name].get("unit"),
            shown=view.shown,
            detail=step["stop"]["text"] if "stop" in step else view.detail,
            rule=step.get("rule"),
            typed=str(step["typed"]) if "typed" in step else None,
            quiet=view.quiet or None,
            **_citation(view),
            **more,
        )
        self._link(view.reads, local, node)
        if cell := step.get("cell"):
            keys = ", ".join(cell["keys"])
            self._cell(node, view.name, view.label, view.shown, keys, cell)
        if alias := step.get("alias"):
            self._cell(node, view.name, "Alias", view.shown, str(step["typed"]), alias)
        for read in step.get("read_by", ()):
            self._cell(node, view.name, "Vocabulary", read["meaning"], read["words"], read)
        if rival := step.get("rival"):
            self._step(rival, f"displaced:{view.name}", local, displaced=True)
            self.graph.add_edge(f"displaced:{view.name}", node)

    def _cell(self, reader: str, name: str, label: str, shown: str, keys: str, cited: Json) -> None:
        node = f"cell:{cited['file']}:{cited['line']}:{name}"
        fields = {key: cited.get(key) for key in _CITED}
        self._add(node, kind="cell", name=name, label=label, shown=shown, detail=keys, **fields)
        self.graph.add_edge(node, reader)

    def _size(self, index: int, trial: Json) -> dict[str, str]:
        size, part = trial["size"], self.derivation["parts"]["size"]
        self._add(
            size_node(size),
            kind="size",
            label=size,
            size=size,
            position=index,
            verdict=trial["verdict"],
            chosen=size == self.result["size"],
            rated_torque=trial["rated_torque"],
            source=part["source"],
            basis=part["basis"],
            file=part["file"],
            line=trial["line"],
        )
        self.graph.add_edge(size_node(size), VERDICT)
        steps: dict[str, str] = {}
        for number, attempt in enumerate(trial["attempts"]):
            steps |= self._attempt(attempt, f"{size}:{number}", size_node(size), size)
        return steps

    def _attempt(
        self, attempt: Json, key: str, target: str, size: str, outer: dict[str, str] | None = None
    ) -> dict[str, str]:
        """Returns the nodes of the steps that belong to the build which was used."""
        local = dict(outer or {})
        local |= {name: self._column(attempt, name) for name in attempt["cells"]}
        common = {"size": size, "used": attempt["used"]}
        steps = {}
        for step in attempt.get("steps", ()):
            node = f"step:{key}:{step['name']}"
            self._step(step, node, local, **common)
            local[step["name"]] = steps[step["name"]] = node
        build = build_name(self.derivation, attempt)
        for outcome in attempt["checks"]:
            self._check(outcome, f"check:{key}:{outcome['check']}", target, local, build, **common)
        return steps if attempt["used"] else {}

    def _column(self, attempt: Json, name: str) -> str:
        part_name, _, column = name.partition(".")
        part, row = self.derivation["parts"][part_name], attempt["rows"][part_name]
        fact, value = self.derivation["facts"][name], attempt["cells"][name]
        remarked = row.get("about", column) == column
        cited = part | {key: row[key] for key in row if remarked or key in ("line", "source")}
        node = f"cell:{part['file']}:{row['line']}:{name}"
        self._add(
            node,
            kind="cell",
            name=name,
            label=fact["label"],
            value=None if isinstance(value, list) else value,
            shown=show(value, fact.get("unit", "")),
            detail=row["name"],
            **{key: cited.get(key) for key in _CITED},
        )
        return node

    def _check(
        self,
        outcome: Json,
        node: str,
        target: str,
        local: dict[str, str],
        build: str = "",
        **more: Any,
    ) -> None:
        view = check_view(self.derivation, outcome)
        self._add(
            node,
            kind="check",
            name=view.name,
            label=view.label,
            verdict=view.verdict,
            shown=view.comparison,
            detail=view.text,
            margin=view.margin,
            unit=view.unit,
            build=build,
            **{key: getattr(view, key, None) for key in _CITED},
            **more,
        )
        self._link(view.reads, local, node)
        self.graph.add_edge(node, target)


_CITED = ("basis", "source", "file", "line", "reason", "printed")


def _citation(view: StepView) -> Json:
    return {key: getattr(view, key) or None for key in _CITED}
