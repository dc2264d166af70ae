"""Changes to a YAML file's text that leave its comments and layout alone."""

from typing import Any

import yaml

from kb.yaml_tree import ODD_SPACES
from torquetrace.authoring.sheets.model import Route
from torquetrace.authoring.sheets.notation import inline, scalar

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class YamlText:
    """The text must have passed `parse_yaml`, which refuses aliases and deep nesting.

    A located tree has no place for the end of a value, so this works on PyYAML's nodes.
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self._root: Any = None

    def read(self, route: Route) -> Any:
        return _plain(self.node(route))

    def assign(self, route: Route, value: Any) -> None:
        """Rewrites only what differs. A mapping's new keys go where `value` has them."""
        old = self.read(route)
        if old == value:
            return
        if not (isinstance(old, dict) and isinstance(value, dict) and old and value):
            self._replace(route, value)
            return
        position = 0
        for key, inner in value.items():
            if key in old:
                self.assign((*route, key), inner)
            else:
                self.insert(route, position, inner, key)
            position = _position(self.node(route), key) + 1
        for key in old.keys() - value.keys():
            self.remove((*route, key))

    def rename(self, route: Route, key: str) -> None:
        parent = self.node(route[:-1])
        node = parent.value[_position(parent, route[-1])][0]
        self._splice(node.start_mark.index, self._end(node), scalar(key, flow=True))

    def insert(self, route: Route, position: int, value: Any, key: str | None = None) -> None:
        """Into a list, or with `key` into a mapping; laid out like its neighbour."""
        parent = self.node(route)
        head = "" if key is None else f"{scalar(key, flow=True)}: "
        if parent.flow_style:
            self._insert_inline(parent, position, head + inline(value, flow=True))
            return
        neighbour = max(position - 1, 0)
        start, end = self.span(parent, neighbour)
        indent = "\n" + " " * (start - self._line_start(start))
        if key is None and is_block(parent.value[0]) and isinstance(value, dict):
            pairs = (f"{scalar(k, flow=True)}: {inline(v)}" for k, v in value.items())
            entry = "- " + f"{indent}  ".join(pairs)
        elif key is not None and isinstance(value, dict) and is_block(parent.value[0][1]):
            entry = head[:-1] + "".join(
                f"{indent}  {scalar(k, flow=True)}: {inline(v)}" for k, v in value.items()
            )
        else:
            entry = (head or "- ") + inline(value)
        if key is None and "\n" in entry:
            indent = "\n" + indent
        if position:
            self._splice(self._line_end(end), self._line_end(end), indent + entry)
        else:
            self._splice(start, start, entry + indent)

    def remove(self, route: Route) -> None:
        parent = self.node(route[:-1])
        if len(parent.value) == 1:
            self._replace(route[:-1], type(_plain(parent))())
            return
        position = _position(parent, route[-1])
        start, end = self.span(parent, position)
        first, last = self._line_start(start), self._line_end(end)
        rest = self.text[end:last].partition("#")[0].strip()
        if not self.text[first:start].strip() and rest in ("", ","):
            spaced = self.text[:first].endswith("\n\n") and self.text[last + 1 : last + 2] in "\n"
            self._splice(first - spaced, last + 1, "")
        elif position + 1 < len(parent.value):
            self._splice(start, self.span(parent, position + 1)[0], "")
        else:
            self._splice(self.span(parent, position - 1)[1], end, "")

    def _insert_inline(self, parent: Any, position: int, entry: str) -> None:
        if not parent.value:
            self._splice(parent.start_mark.index + 1, parent.start_mark.index + 1, entry)
        elif position:
            end = self.span(parent, position - 1)[1]
            self._splice(end, end, f", {entry}")
        else:
            start = self.span(parent, 0)[0]
            self._splice(start, start, f"{entry}, ")

    def _replace(self, route: Route, value: Any) -> None:
        parent, node = self.node(route[:-1]), self.node(route)
        start, end = node.start_mark.index, self._end(node)
        written = inline(value, flow=bool(parent.flow_style))
        if isinstance(parent, yaml.MappingNode) and (is_block(node) or start >= end):
            key = parent.value[_position(parent, route[-1])][0]
            start, written = self._end(key), f": {written}"
        self._splice(start, end, written)

    def node(self, route: Route) -> Any:
        if self._root is None:
            self._root = yaml.compose(self.text.translate(ODD_SPACES), Loader=_Loader)
        node = self._root
        for step in route:
            entry = node.value[_position(node, step)]
            node = entry[1] if isinstance(entry, tuple) else entry
        return node

    def span(self, parent: Any, position: int) -> tuple[int, int]:
        """An entry from its key or dash to the end of its value."""
        entry = parent.value[position]
        if isinstance(entry, tuple):
            return entry[0].start_mark.index, self._end(entry[1])
        start = entry.start_mark.index
        if not parent.flow_style:
            start = self.text.rindex("-", 0, start)
            while self.text[self._line_start(start) : start].strip():
                start = self.text.rindex("-", 0, start)
        return start, self._end(entry)

    def _end(self, node: Any) -> int:
        # The parser ends a block only at the next thing in the file, past any comments.
        while is_block(node):
            node = node.value[-1][1] if isinstance(node, yaml.MappingNode) else node.value[-1]
        start: int = node.start_mark.index
        return start + len(self.text[start : node.end_mark.index].rstrip())

    def _line_start(self, index: int) -> int:
        return self.text.rfind("\n", 0, index) + 1

    def _line_end(self, index: int) -> int:
        return (self.text + "\n").index("\n", index)

    def _splice(self, start: int, end: int, text: str) -> None:
        self.text = self.text[:start] + text + self.text[end:]
        self._root = None


def is_block(node: Any) -> bool:
    return isinstance(node, yaml.CollectionNode) and not node.flow_style


def _position(node: Any, step: str | int) -> int:
    return step if isinstance(step, int) else [key.value for key, _ in node.value].index(step)


def _plain(node: Any) -> Any:
    if isinstance(node, yaml.MappingNode):
        return {key.value: _plain(inner) for key, inner in node.value}
    return list(map(_plain, node.value)) if isinstance(node, yaml.SequenceNode) else node.value
