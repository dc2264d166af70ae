"""A decision as Python callers see it."""

import copy
from typing import TYPE_CHECKING, Any

from engine.decision import Decided
from explain.answer import decision_blocks
from explain.blocks import as_markdown, as_text
from explain.records import find_result
from explain.view import ResultView

if TYPE_CHECKING:
    from networkx import DiGraph


class Decision:
    """Made by `Selector.select`."""

    def __init__(self, decided: Decided) -> None:
        self._decided = decided

    def to_dict(self, *, derivations: bool = False) -> dict[str, Any]:
        """Plain JSON data; with `derivations`, every step and check as well."""
        record = self._decided.record(derivations=derivations)
        # Derivations share their definitions with the rule book, which the caller must not reach.
        return dict(copy.deepcopy(record) if derivations else record)

    def to_text(self) -> str:
        return as_text(decision_blocks(self._decided.record()))

    def to_markdown(self) -> str:
        return as_markdown(decision_blocks(self._decided.record()))

    def graph(self, catalogue: str | None = None) -> "DiGraph[str]":
        """One result's explanation as a networkx DAG. Name the catalogue if there are several."""
        return ResultView(find_result(self._decided.record(), catalogue)).graph
