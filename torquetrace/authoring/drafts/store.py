"""Each author's one draft, kept in the log's database so that every worker sees it."""

import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Self

import sqlalchemy as sa

from kb.book import RuleBook
from kb.folder import content_hash
from torquetrace.base.errors import ConflictError, UnusableError
from torquetrace.log.database import Database
from torquetrace.log.tables import drafts

FORMAT = 1
Files = Mapping[str, str]


@dataclass(frozen=True)
class Draft:
    """Equal where the content is, so that what is worked out from it can be cached."""

    base_version: str
    version: str
    # the whole book as it was when the draft began, and as the draft has it
    base: Files = field(compare=False)
    files: Files = field(compare=False)
    # empty until it is saved
    updated_at: str = field(default="", compare=False)

    @classmethod
    def on(cls, book: RuleBook, updated_at: str = "") -> Self:
        return cls(book.version, book.version, book.files, book.files, updated_at)

    def holding(self, files: Files) -> Self:
        return replace(self, files=files, version=content_hash(files))


class Drafts:
    """Where one author's draft is kept."""

    def __init__(self, database: Database, author: str) -> None:
        self._database, self._author = database, author
        self._own = drafts.c.id == author

    def exists(self) -> bool:
        return self._database.scalar(sa.select(drafts.c.id).where(self._own)) is not None

    def load(self) -> Draft | None:
        with self._database.transaction() as connection:
            row = connection.execute(sa.select(drafts).where(self._own)).first()
        if row is None:
            return None
        content = json.loads(zlib.decompress(row.content))
        if content["format"] != FORMAT:
            raise UnusableError("your draft is from a later torquetrace; upgrade to open it")
        files = content["files"]
        return Draft(row.base_version, content_hash(files), content["base"], files, row.updated_at)

    def save(self, draft: Draft) -> None:
        """ConflictError if it was saved again since it was loaded. One without changes is gone."""
        content = {"format": FORMAT, "base": dict(draft.base), "files": dict(draft.files)}
        row = {
            "id": self._author,
            "author": self._author,
            "base_version": draft.base_version,
            "updated_at": datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%S.%fZ"),
            "content": zlib.compress(json.dumps(content).encode()),
        }
        clash = ConflictError("your draft was changed in another window just now; try once more")
        with self._database.transaction() as connection:
            if draft.updated_at and not connection.execute(self._removal(draft)).rowcount:
                raise clash
            if draft.version != draft.base_version:
                try:
                    connection.execute(drafts.insert(), row)
                except sa.exc.IntegrityError:
                    raise clash from None

    def discard(self, draft: Draft) -> None:
        """Unless it was saved again since it was loaded."""
        with self._database.transaction() as connection:
            connection.execute(self._removal(draft))

    def _removal(self, draft: Draft) -> sa.Delete:
        return drafts.delete().where(self._own, drafts.c.updated_at == draft.updated_at)
