"""The one way a mistake in a rule file is reported: where, what, and how to mend it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Literal, NamedTuple, Self

from typing_extensions import TypedDict

# Control codes, and marks that come along unseen when text is pasted from a PDF or a web page.
INVISIBLE = re.compile(
    r"[\x00-\x08\x0b-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u2028-\u202e\u2060\u2066-\u2069"
    r"\ud800-\udfff\ufeff\ufffe\uffff]"
)


class Place(NamedTuple):
    """A span on one line of a rule file. Lines and columns count from 1; column 0 is unknown."""

    file: str
    line: int = 1
    column: int = 0
    length: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


class Text(str):
    """A string from a rule file that remembers where it stands."""

    __slots__ = ("at",)
    at: Place


def located(value: str, at: Place) -> Text:
    text = Text(value)
    text.at = at
    return text


class DiagnosticRecord(TypedDict):
    """A mistake in a rule file, as JSON gives it."""

    code: str
    severity: str
    file: str
    line: int
    column: int
    message: str
    suggestion: str


@dataclass(frozen=True)
class Diagnostic:
    """One mistake or likely slip in a rule book, with its place and what to do about it."""

    code: str
    at: Place
    message: str
    suggestion: str
    severity: Literal["error", "warning"] = "error"
    source_line: str = ""

    def __str__(self) -> str:
        warning = "warning: " if self.severity == "warning" else ""
        lines = [f"{self.at}: {warning}{self.message} [{self.code}]"]
        if self.source_line:
            margin = f"  {self.at.line} | "
            lines.append(margin + self.source_line)
            if 0 < self.at.column <= len(self.source_line):
                width = min(max(self.at.length, 1), len(self.source_line) - self.at.column + 1)
                lines.append(" " * (len(margin) + self.at.column - 1) + "^" * width)
        lines.append(f"  {self.suggestion}")
        return "\n".join(INVISIBLE.sub("\ufffd", line) for line in lines)

    def to_dict(self) -> DiagnosticRecord:
        return {
            "code": self.code,
            "severity": self.severity,
            "file": self.at.file,
            "line": self.at.line,
            "column": self.at.column,
            "message": self.message,
            "suggestion": self.suggestion,
        }


class RuleBookError(Exception):
    """The rule book has errors, so nothing may be selected from it."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.diagnostics))


def mistake(code: str, at: Place, message: str, suggestion: str) -> RuleBookError:
    return RuleBookError([Diagnostic(code, at, message, suggestion)])


def already_reported() -> RuleBookError:
    """Abandons a rule whose trouble is only the echo of a mistake elsewhere."""
    return RuleBookError([])


class Problems:
    """Gathers diagnostics, so that one run reports every mistake."""

    def __init__(self) -> None:
        # A shared rule is read once per catalogue; its mistake is reported once.
        self._found: dict[Diagnostic, None] = {}
        self._abandoned = False

    def error(self, code: str, at: Place, message: str, suggestion: str) -> None:
        self._found[Diagnostic(code, at, message, suggestion)] = None

    def warn(self, code: str, at: Place, message: str, suggestion: str) -> None:
        self._found[Diagnostic(code, at, message, suggestion, "warning")] = None

    def collect(self) -> Self:
        """For `with`: a RuleBookError ends the block, and is kept."""
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> bool:
        if not isinstance(error, RuleBookError):
            return False
        self._found.update(dict.fromkeys(error.diagnostics))
        self._abandoned = True
        return True

    def __iter__(self) -> Iterator[Diagnostic]:
        return iter(self._found)

    @property
    def has_errors(self) -> bool:
        return any(found.severity == "error" for found in self._found)

    def raise_errors(self) -> None:
        """Also where a block ended with the mere echo of a mistake that is reported elsewhere."""
        if self._abandoned or self.has_errors:
            raise RuleBookError(self._found)

    def report(self, files: Mapping[str, str]) -> list[Diagnostic]:
        """Everything found, in file order, each with the line it is about."""
        names = {found.at.file for found in self._found}
        lines = {name: files.get(name, "").split("\n") for name in names}
        # A warning on a line that has an error is only its echo.
        wrong = {found.at[:2] for found in self._found if found.severity == "error"}
        return [
            replace(found, source_line=_line_of(lines[found.at.file], found.at.line))
            for found in sorted(self._found, key=lambda found: (found.at, found.code))
            if found.severity == "error" or found.at[:2] not in wrong
        ]


def _line_of(lines: list[str], number: int) -> str:
    return "".join(lines[number - 1 : number])[:200].replace("\t", " ").rstrip()


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """Names the nearest known word, or else the first few."""
    names = list(known)
    folded = {name.casefold(): name for name in names}
    word = word[:100].casefold()
    if near := get_close_matches(word, folded):
        # Two swapped letters are the likeliest slip: 'lable' is 'label', not 'table'.
        best = next((name for name in near if sorted(name) == sorted(word)), near[0])
        return f"Did you mean '{folded[best]}'?"
    more = ", ..." if len(names) > 15 else "."
    return f"Choose from: {', '.join(names[:15])}{more}" if names else "There are none."
