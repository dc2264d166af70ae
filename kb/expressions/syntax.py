"""Expression text to a tree."""

import re
from collections.abc import Callable
from typing import NamedTuple

from kb import limits
from kb.diagnostics import Place, RuleBookError, Text, mistake
from kb.numbers import COMPARISONS, MINUS_SIGNS
from kb.schema import NAME

MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
_KEYWORDS = ("and", "or", "not", "in")
_SIGNS = MINUS_SIGNS | str.maketrans({"×": "*", "÷": "/", "‘": "'", "’": "'", "“": '"', "”": '"'})
_TOKEN = re.compile(
    rf"""\s*(?:
      (?P<number>[0-9]+(?:[.,][0-9]+)*(?:[eE][-+]?[0-9]{{1,3}})?)
        (?:\s*\[(?P<bracketed>[^\]]*)\] | \s*(?P<unit>°[CF]?|(?!(?:and|or|not|in)\b)[A-Za-z]+\b))?
    | (?P<name>{NAME}(?:\.{NAME})?)
    | (?P<quoted>'[^']*'|"[^"]*")
    | (?P<sign><=|>=|==|!=|[-+*/<>()\[\],≤≥])
    )""",
    re.X,
)


class Node(NamedTuple):
    """One operation, name or figure of an expression."""

    # number, text, name, list, call, group, negate, not, and, or, compare, or an arithmetic sign
    kind: str
    word: str = ""
    children: tuple["Node", ...] = ()
    unit: str = ""
    # a comparison's signs, one between each two children
    signs: tuple[str, ...] = ()
    start: int = 0
    end: int = 0


def place_in(text: Text, start: int, end: int) -> Place:
    """Where a piece of a scalar stands, if the scalar is on one line with at most plain quotes."""
    quotes = text.at.length - len(text)
    if quotes not in (0, 2):
        return text.at
    return text.at._replace(column=text.at.column + start + quotes // 2, length=end - start)


def parse(text: Text) -> Node:
    if len(text) > limits.EXPRESSION_LENGTH:
        raise _too_large(text)
    parser = _Parser(text)
    tree = parser.either()
    parser.expect("")
    level = [tree]
    for _ in range(limits.EXPRESSION_DEPTH):
        level = [child for node in level for child in node.children]
    if level:
        raise _too_large(text)
    return tree


def _too_large(text: Text) -> RuleBookError:
    return mistake(
        "too-large",
        text.at,
        f"an expression has at most {limits.EXPRESSION_LENGTH} characters "
        f"and {limits.EXPRESSION_DEPTH} levels",
        "Split it into several rules.",
    )


def _unexpected(text: Text, start: int, end: int) -> RuleBookError:
    found = f"'{text[start:end]}' is not expected here" if end > start else "it ends too early"
    return mistake(
        "bad-expression",
        place_in(text, start, end),
        f"the expression cannot be read: {found}",
        "Use names, numbers, 'text', + - * /, < <= == != >= >, in, and, or, not and brackets.",
    )


def _tokens(text: Text) -> list[Node]:
    source = text.translate(_SIGNS).rstrip()
    tokens, position = [], 0
    while position < len(source):
        match = _TOKEN.match(source, position)
        start = len(source) - len(source[position:].lstrip())
        if match is None:
            raise _unexpected(text, start, start + 1)
        if match["number"]:
            token = Node("number", match["number"], unit=match["bracketed"] or match["unit"] or "")
        elif match["quoted"]:
            token = Node("text", match["quoted"][1:-1])
        elif match["name"] and match["name"] not in _KEYWORDS:
            token = Node("name", match["name"])
        else:
            word = match["sign"] or match["name"]
            token = Node("sign", {"≤": "<=", "≥": ">="}.get(word, word))
        position = match.end()
        tokens.append(token._replace(start=start, end=position))
    return [*tokens, Node("sign", "", start=position, end=position)]


def _over(kind: str, children: list[Node], signs: tuple[str, ...] = ()) -> Node:
    return Node(kind, "", tuple(children), "", signs, children[0].start, children[-1].end)


class _Parser:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.tokens = _tokens(text)[::-1]
        self.depth = 0

    def take(self, *signs: str) -> Node | None:
        token = self.tokens[-1]
        return self.tokens.pop() if token.kind == "sign" and token.word in signs else None

    def expect(self, sign: str) -> Node:
        if token := self.take(sign):
            return token
        raise _unexpected(self.text, self.tokens[-1].start, self.tokens[-1].end)

    def nested(self, read: Callable[[], Node]) -> Node:
        self.depth += 1
        if self.depth > limits.EXPRESSION_DEPTH:
            raise _too_large(self.text)
        node = read()
        self.depth -= 1
        return node

    def either(self) -> Node:
        return self.joined("or", lambda: self.joined("and", self.negation))

    def joined(self, word: str, read: Callable[[], Node]) -> Node:
        operands = [read()]
        while self.take(word):
            operands.append(read())
        return _over(word, operands) if len(operands) > 1 else operands[0]

    def negation(self) -> Node:
        if token := self.take("not"):
            return _over("not", [self.nested(self.negation)])._replace(start=token.start)
        operands, signs = [self.total()], []
        while token := self.take("in", *COMPARISONS):
            signs.append(token.word)
            operands.append(self.total())
        return _over("compare", operands, tuple(signs)) if signs else operands[0]

    def total(self) -> Node:
        return self.arithmetic("+-", lambda: self.arithmetic("*/", self.operand))

    def arithmetic(self, signs: str, read: Callable[[], Node]) -> Node:
        left = read()
        while token := self.take(*signs):
            left = _over(token.word, [left, read()])
        return left

    def operand(self) -> Node:
        if token := self.take("-"):
            inner = self.nested(self.operand)
            if inner.kind == "number" and not inner.word.startswith("-"):
                # One literal, so that -4 °F is converted as a whole.
                return inner._replace(word=f"-{inner.word}", start=token.start)
            return _over("negate", [inner])._replace(start=token.start)
        if token := self.take("("):
            inner = self.nested(self.either)
            return Node("group", "", (inner,), start=token.start, end=self.expect(")").end)
        if token := self.take("["):
            return self.listed(token._replace(kind="list"), "]")
        token = self.tokens[-1]
        if token.kind == "sign":
            raise _unexpected(self.text, token.start, token.end)
        self.tokens.pop()
        if token.kind == "name" and self.take("("):
            return self.listed(token._replace(kind="call"), ")")
        return token

    def listed(self, head: Node, closing: str) -> Node:
        items = [self.nested(self.either)]
        while self.take(","):
            items.append(self.nested(self.either))
        return head._replace(children=tuple(items), end=self.expect(closing).end)


def walk(node: Node) -> list[Node]:
    return [node, *(below for child in node.children for below in walk(child))]
