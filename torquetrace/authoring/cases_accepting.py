"""Making failed cases expect what the rules now give."""

from collections.abc import Mapping
from typing import Any

from torquetrace.authoring.cases import CaseResult
from torquetrace.authoring.edits.yaml_text import YamlText


def accepted(files: Mapping[str, str], failures: list[CaseResult]) -> dict[str, str]:
    """All the files. Words that an answer no longer has are no longer expected."""
    changed = dict(files)
    for failure in failures:
        file = YamlText(changed[failure.case.at.file])
        names = [case["case"].strip() for case in file.read(("cases",))]
        route = ("cases", names.index(failure.case.name), "expect")
        expect = file.read(route)
        for *path, value in (each.mended for each in failure.differences if each.mended):
            _put(expect, path, value)
        if failure.selection:
            file.assign(route, expect or {"status": failure.selection.status})
        changed[failure.case.at.file] = file.text
    return changed


def _put(tree: Any, path: list[Any], value: Any) -> None:
    for key in path[:-1]:
        tree = tree[key]
    if value is None:
        tree.pop(path[-1], None)
    else:
        tree[path[-1]] = value
