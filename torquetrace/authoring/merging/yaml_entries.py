"""A YAML file as a tree of entries, each with its own lines and the comments above them."""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import yaml

from kb.diagnostics import Problems, RuleBookError
from kb.yaml_tree import ODD_SPACES, parse_yaml
from torquetrace.authoring.edits.yaml_text import YamlText, is_block
from torquetrace.authoring.merging.clashes import UnmergeableError
from torquetrace.authoring.sheets.notation import inline, scalar


@dataclass(eq=False)
class Entry:
    """A key with its value, a list's item, or the whole file."""

    # None for an item or a file
    key: str | None
    data: Any
    children: list["Entry"] = field(default_factory=list)
    # comment and blank lines
    above: list[str] = field(default_factory=list)
    # Of a block, those before its first child; else all. Inside brackets there are none.
    lines: list[str] = field(default_factory=list)
    is_block: bool = False
    # where its key or dash stands in `lines`, and how much further in its children do
    column: int = 0
    indent: int = 0
    # of a file: the comments at its end
    below: list[str] = field(default_factory=list)

    def holding(self, children: list["Entry"]) -> "Entry":
        data = data_of(children, type(self.data))
        if children:
            return replace(self, data=data, children=children)
        head = "-" if self.key is None else f"{scalar(self.key, flow=True)}:"
        line = f"{' ' * self.column}{head} {inline(data)}{comments_in(self.lines).get(0, '')}"
        return replace(self, data=data, children=[], is_block=False, lines=[line])

    def written(self, column: int = 0) -> list[str]:
        """Its lines with its key or dash in this column, without those above."""
        lines = shifted(self.lines, column - self.column)
        if not self.is_block:
            return lines
        inner = column + self.indent
        for child in self.children:
            lines += shifted(child.above, inner - child.column) + child.written(inner)
        if self.key is None and self.indent and not self.lines:
            first = next(n for n, line in enumerate(lines) if not _is_comment(line))
            lines[first] = f"{' ' * column}-{lines[first][column + 1 :]}"
        return lines

    @property
    def comments(self) -> list[str]:
        return [comment.strip() for comment in comments_in(self.text().split("\n")).values()]

    def text(self) -> str:
        return "\n".join([*self.above, *self.written(), *self.below]) + "\n"


def data_of(children: list[Entry], kind: type) -> Any:
    return {c.key: c.data for c in children} if kind is dict else [c.data for c in children]


def shifted(lines: list[str], by: int) -> list[str]:
    if by < 0:
        return [re.sub(rf"^ {{0,{-by}}}", "", line) for line in lines]
    return [" " * by + line if line else "" for line in lines]


@lru_cache(64)
def read_entries(file: str, text: str) -> Entry:
    problems = Problems()
    try:
        parse_yaml(file, text, problems)
        problems.raise_errors()
    except RuleBookError:
        raise UnmergeableError("one of them cannot be read") from None
    return _Reader(text).file()


class _Reader:
    def __init__(self, text: str) -> None:
        self.source, self.lines = YamlText(text), text.rstrip("\n").split("\n")
        # the first line that no entry has taken yet
        self.next = 0

    def file(self) -> Entry:
        root = self.source.node(())
        if not (isinstance(root, yaml.MappingNode) and is_block(root)):
            raise UnmergeableError("one of them is not laid out as a rule file")
        # The heading belongs to the file, whichever key comes first.
        above = self._take(root.start_mark.line)
        children = self._children(root)
        below = self._take(len(self.lines))
        return Entry(None, data_of(children, dict), children, above, is_block=True, below=below)

    def _take(self, end: int) -> list[str]:
        taken, self.next = self.lines[self.next : end], max(end, self.next)
        return taken

    def _place(self, index: int) -> tuple[int, int]:
        text = self.source.text
        return text.count("\n", 0, index), index - text.rfind("\n", 0, index) - 1

    def _children(self, parent: Any) -> list[Entry]:
        children = []
        for position, item in enumerate(parent.value):
            key, node = (item[0].value, item[1]) if isinstance(item, tuple) else (None, item)
            (first, column), (last, _) = map(self._place, self.source.span(parent, position))
            entry = replace(_inside_brackets(key, node), above=self._take(first), column=column)
            shares_line = node.start_mark.line == first
            if is_block(node) and not (shares_line and isinstance(node, yaml.SequenceNode)):
                if shares_line:
                    line = self.lines[first]
                    self.lines[first] = f"{line[:column]} {line[column + 1 :]}"
                else:
                    entry.lines = self._take(first + 1)
                entry.children, entry.is_block = self._children(node), True
                entry.indent = entry.children[0].column - column
            else:
                entry.lines = self._take(last + 1)
            children.append(entry)
        return children


def _inside_brackets(key: str | None, node: Any) -> Entry:
    if isinstance(node, yaml.MappingNode):
        children = [_inside_brackets(name.value, inner) for name, inner in node.value]
        return Entry(key, data_of(children, dict), children)
    if isinstance(node, yaml.SequenceNode):
        children = [_inside_brackets(None, inner) for inner in node.value]
        return Entry(key, data_of(children, list), children)
    return Entry(key, node.value)


def _is_comment(line: str) -> bool:
    return line.strip()[:1] in ("", "#")


def comments_in(lines: list[str]) -> dict[int, str]:
    """By line: each comment with the spaces before it. The lines must be whole entries."""
    text = "\n".join(lines) + "\n"
    if "#" not in text:
        return {}
    quoted = set[int]()
    for token in yaml.scan(text.translate(ODD_SPACES)):
        if isinstance(token, yaml.ScalarToken):
            start = token.start_mark.index
            # A comment may follow the sign that opens a text of several lines.
            start = text.index("\n", start) if token.style in ("|", ">") else start
            quoted.update(range(start, token.end_mark.index))
    found: dict[int, str] = {}
    for match in re.finditer(r"(?=( *(#).*))", text):
        if match.start(2) not in quoted:
            found.setdefault(text.count("\n", 0, match.start()), match[1])
    return found
