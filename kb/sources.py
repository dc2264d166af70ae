"""A book's files, each parsed once and checked against the schema."""

import posixpath
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from kb import limits
from kb.csv_table import CsvTable, parse_csv
from kb.diagnostics import Place, Problems, Text, already_reported, did_you_mean, mistake
from kb.folder import refuse_if_large
from kb.schema import RULE_KINDS, CatalogueSpec, FileSpec, Spec, validate
from kb.yaml_tree import Block, Tree, parse_yaml

COMMON = "common"


@dataclass(frozen=True)
class RuleFile:
    name: str
    catalogue: CatalogueSpec | None
    rules: tuple[Spec, ...]
    cases: list[Tree]
    # the names of rules that could not be read, so that their readers are not blamed too
    broken: frozenset[str]

    @property
    def folder(self) -> str:
        return folder_of(self.name)


def folder_of(file: str) -> str:
    return file.partition("/")[0] if "/" in file else ""


class Sources:
    def __init__(self, files: Mapping[str, str], problems: Problems) -> None:
        self.files, self.problems = files, problems
        self.rule_files: dict[str, RuleFile] = {}
        self.tables: dict[str, CsvTable] = {}
        self.opened: set[str] = set()
        for name in sorted(files):
            with problems.collect():
                refuse_if_large(len(files[name]), Place(name))
                if name.lower().endswith(".csv"):
                    self.tables[name] = parse_csv(name, files[name], problems)
                else:
                    self.rule_files[name] = self._read(name)

    def unreadable_rules(self, folder: str) -> bool:
        """Whether a YAML file there failed as a whole, so that any fact may seem to be missing."""
        names = (name for name in self.files if folder_of(name) == folder)
        return any(n not in self.rule_files and not n.lower().endswith(".csv") for n in names)

    def _read(self, name: str) -> RuleFile:
        tree = parse_yaml(name, self.files[name], self.problems)
        version = tree.get("format") if isinstance(tree, Block) else None  # type: ignore[call-overload]
        if version != str(limits.FORMAT):
            raise mistake(
                "format-version",
                getattr(version, "at", Place(name)),
                f"this program reads rule files of format {limits.FORMAT}",
                f"Start the file with 'format: {limits.FORMAT}', or upgrade torquetrace.",
            )
        spec = validate(FileSpec, tree)
        rules, broken = [], set()
        for item in spec.rules:
            names = {str(item[k]) for k in RULE_KINDS if isinstance(item, dict) and k in item}
            with self.problems.collect():
                rules.append(_read_rule(item))
                names = set()
            broken |= names
        return RuleFile(name, spec.catalogue, tuple(rules), spec.cases, frozenset(broken))

    def resolve(self, reference: Text) -> str:
        """A bare name is beside the file that names it; one with a folder is from the top."""
        path = reference.replace("\\", "/")
        if path.startswith("/") or ".." in path.split("/") or ":" in path:
            raise mistake(
                "path-outside",
                reference.at,
                f"'{reference}' is not a path inside the rule folder",
                "Name a file beside this one (sizes.csv) or from the top (common/machines.csv).",
            )
        if "/" not in path:
            path = posixpath.join(posixpath.dirname(reference.at.file), path)
        if path not in self.files:
            advice = did_you_mean(path, self.files)
            raise mistake("unknown-file", reference.at, f"there is no file '{path}'", advice)
        self.opened.add(path)
        return path

    def open_table(self, reference: Text) -> CsvTable:
        return self._open(reference, self.tables, (".csv",))  # type: ignore[no-any-return]

    def open_rules(self, reference: Text) -> RuleFile:
        return self._open(reference, self.rule_files, (".yaml", ".yml"))  # type: ignore[no-any-return]

    def _open(self, reference: Text, parsed: Mapping[str, Any], suffixes: tuple[str, ...]) -> Any:
        path = self.resolve(reference)
        if not path.lower().endswith(suffixes):
            message = f"a {suffixes[0]} file is needed here"
            raise mistake("unknown-file", reference.at, message, "Check the name.")
        if path not in parsed:
            raise already_reported()
        return parsed[path]


def _read_rule(item: Tree) -> Spec:
    kinds = [kind for kind in RULE_KINDS if isinstance(item, Block) and kind in item]
    if not kinds:
        first = next(iter(item), "") if isinstance(item, Block) else ""
        raise mistake(
            "unknown-key",
            item.at,
            "a rule starts with its kind and name, like 'derive: start_factor'",
            did_you_mean(first, RULE_KINDS),
        )
    return validate(RULE_KINDS[kinds[0]], item)
