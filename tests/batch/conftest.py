import io
import json
import zipfile
from typing import NamedTuple

import openpyxl
import pytest

from torquetrace.batch.run import size_file
from torquetrace.batch.summary import Summary


class Outcome(NamedTuple):
    summary: Summary
    rows: list

    @property
    def duties(self):
        return [row.get("duty") for row in self.rows]

    @property
    def notes(self):
        return " ".join(self.summary.notes)

    def values(self, name):
        return [row["error"] or row["duty"].get(name) for row in self.rows]


@pytest.fixture
def listed(tmp_path):
    """A file without a telling name, from text, bytes or an openpyxl workbook."""

    def listed(content):
        path = tmp_path / "list"
        if isinstance(content, openpyxl.Workbook):
            content.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return listed


@pytest.fixture
def size(engine, listed, tmp_path):
    def size(content, **options):
        target = tmp_path / "sized.jsonl"
        summary = size_file(listed(content), target, engine, **{"catalogues": ["hrc"]} | options)
        return Outcome(summary, list(map(json.loads, target.read_text("utf-8").splitlines())))

    return size


@pytest.fixture
def workbook():
    def workbook(*rows):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        return book

    return workbook


@pytest.fixture
def repacked():
    """A workbook's bytes after a change to the XML of its first sheet."""

    def repacked(book, old, new):
        saved, changed = io.BytesIO(), io.BytesIO()
        book.save(saved)
        with (
            zipfile.ZipFile(saved) as source,
            zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as target,
        ):
            for name in source.namelist():
                content = source.read(name)
                if name.endswith("sheet1.xml"):
                    assert old in content
                    content = content.replace(old, new, 1)
                target.writestr(name, content)
        return changed.getvalue()

    return repacked
