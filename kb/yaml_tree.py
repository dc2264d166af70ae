"""YAML as a tree of located text. No scalar is typed here: `no` stays a word and `010` a name."""

import re
from typing import Any

import yaml

from kb import limits
from kb.diagnostics import INVISIBLE, Place, Problems, RuleBookError, Text, located, mistake
from kb.folder import refuse_invisible

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
ODD_SPACES = str.maketrans("\u00a0\u2007\u2009\u202f", "    ")


class Block(dict[Text, Any]):
    """A YAML mapping that knows its place."""

    at: Place


class Items(list[Any]):
    """A YAML list that knows its place."""

    at: Place


Tree = Block | Items | Text


def parse_yaml(file: str, text: str, problems: Problems) -> Tree:
    text = text.translate(ODD_SPACES)
    try:
        return _Builder(file, text, problems).build()
    except yaml.YAMLError as error:
        raise _syntax_error(file, text, error) from None


class _Builder:
    """Works from parser events, so that aliases and depth are refused before anything expands."""

    def __init__(self, file: str, text: str, problems: Problems) -> None:
        self.file, self.text, self.problems = file, text, problems
        self.lines = text.split("\n")
        self.root = Items()
        self.open: list[Block | Items] = [self.root]
        self.keys: list[Text | None] = [None]
        self.inline = [False]
        self.comma_line = 0

    def build(self) -> Tree:
        for count, event in enumerate(yaml.parse(self.text, Loader=_Loader)):
            if isinstance(event, yaml.CollectionEndEvent):
                del self.open[-1], self.keys[-1], self.inline[-1]
            elif isinstance(event, yaml.NodeEvent):
                self._node(event, count)
        if len(self.root) > 1:
            raise mistake(
                "syntax", self.root[1].at, "a second document starts here", "Remove the '---' line."
            )
        tree: Tree = self.root[0] if self.root else located("", Place(self.file))
        return tree

    def _node(self, event: Any, count: int) -> None:
        start, end = event.start_mark, event.end_mark
        length = end.column - start.column if start.line == end.line else 0
        at = Place(self.file, start.line + 1, start.column + 1, length)
        if event.anchor or event.tag:
            raise mistake(
                "yaml-feature",
                at,
                "YAML anchors (&), aliases (*) and tags (!) are not read",
                "Write the value out, in quotes if it starts with that sign; share rules by 'use'.",
            )
        if len(self.open) > limits.YAML_DEPTH or count > limits.YAML_VALUES:
            raise mistake(
                "too-large",
                at,
                f"a file holds at most {limits.YAML_VALUES} values, {limits.YAML_DEPTH} deep",
                "Flatten or split the file.",
            )
        if isinstance(event, yaml.ScalarEvent):
            if self.inline[-1]:
                self._refuse_decimal_comma(at, end.line, end.column)
            if event.style == '"':
                refuse_invisible(event.value, at)
            self._attach(located(event.value, at))
            return
        child = Block() if isinstance(event, yaml.MappingStartEvent) else Items()
        child.at = at
        self._attach(child)
        self.open.append(child)
        self.keys.append(None)
        self.inline.append(bool(event.flow_style))

    def _refuse_decimal_comma(self, at: Place, line: int, column: int) -> None:
        around = "".join(self.lines[line : line + 1])[max(column - 1, 0) : column + 2]
        if at.line != self.comma_line and re.fullmatch(r"\d,\d", around):
            self.comma_line = at.line
            self.problems.error(
                "decimal-comma",
                at,
                "a comma between digits could be a decimal comma or could part two values",
                "Write decimals with a point (1.75), and put a space after a comma between values.",
            )

    def _attach(self, child: Tree) -> None:
        parent, key = self.open[-1], self.keys[-1]
        if isinstance(parent, Items):
            parent.append(child)
        elif key is not None:
            parent.setdefault(key, child)
            self.keys[-1] = None
        elif isinstance(child, Text):
            self.keys[-1] = child
            if child in parent and child.at.line != self.comma_line:
                self.problems.error(
                    "duplicate-key", child.at, f"'{child}' is given twice", "Keep one of the two."
                )
        else:
            raise mistake(
                "syntax",
                child.at,
                "a name is expected here",
                "Put text that starts with a bracket in quotes.",
            )


def _syntax_error(file: str, text: str, error: yaml.YAMLError) -> RuleBookError:
    lines = text.split("\n")
    if mark := getattr(error, "problem_mark", None):
        at = Place(file, min(mark.line + 1, len(lines)), mark.column + 1, 1)
    else:
        control = INVISIBLE.search(text)
        at = Place(file, text.count("\n", 0, control.start() if control else 0) + 1)
    problem = getattr(error, "problem", None) or "it holds a control character"
    suggestion = "Check the indentation and brackets, and put text that holds ': ' in quotes."
    opened = getattr(error, "context_mark", None)
    if opened and re.search("flow|quoted|simple key", getattr(error, "context", "")):
        # The parser stumbles only further on; the bracket or quote left open is the mistake.
        at = Place(file, min(opened.line + 1, len(lines)), opened.column + 1, 1)
    if "\t" in lines[at.line - 1]:
        suggestion = "Replace the tab with spaces."
    return mistake("syntax", at, f"this is not valid YAML: {problem}", suggestion)
