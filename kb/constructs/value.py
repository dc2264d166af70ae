"""`value`: one fixed figure, word or stop."""

from typing import Any

from kb.constructs.body import Body, Found, read_cell
from kb.expressions.scope import Scope
from kb.facts import Citation, Type, Values


class FixedValue(Body):
    """A value that is always the same."""

    kind = "value"

    def __init__(self, tree: Any, kind: Type, citation: Citation, scope: Scope) -> None:
        self.type = kind
        self.cells = (read_cell(tree, kind, citation, scope),)

    def evaluate(self, facts: Values, build: Values) -> Found:
        return self.cells[0].value, self.cells[0]
