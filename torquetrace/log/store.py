"""Appending to the log, and reading one entry or rule book back."""

import re
import secrets
import threading
import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Self

import orjson
import sqlalchemy as sa

from engine.decision import one_line
from engine.errors import InputError
from kb.book import RuleBook
from kb.folder import content_hash
from torquetrace.errors import AlteredError, ConflictError, NotFoundError
from torquetrace.log import chain
from torquetrace.log.chain import LONGEST_REFERENCE, PUBLICATION, Json, Packed
from torquetrace.log.database import Database
from torquetrace.log.tables import chain_head, entries, results, rule_books
from torquetrace.version import __version__

SHORTEST_PREFIX = 4

_LOCK_HEAD = chain_head.update().values(hash=chain_head.c.hash).returning(chain_head)
_MOVE_HEAD, _ADD_ENTRIES, _ADD_RESULTS = chain_head.update(), entries.insert(), results.insert()


def read_reference(text: str) -> str:
    return one_line("reference", text, LONGEST_REFERENCE)


class DecisionLog:
    """Safe to share between threads; any number of processes may open the same log."""

    def __init__(self, location: str | None = None, *, create: bool = True) -> None:
        self.database = Database(location, create=create)
        self._stored_books: set[str] = set()
        # Threads queue here, which is fairer and quicker than SQLite's sleep and retry.
        self._writing = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.database.close()

    def record(
        self,
        record: Json,
        book: RuleBook,
        user: str,
        reference: str = "",
        idempotency_key: str | None = None,
    ) -> Json:
        """The decision with its id, once it is committed. A key used before gives that decision."""
        packed = chain.pack(record, read_reference(reference))
        try:
            return record | self.append([packed], [book], user, idempotency_key)[0]
        except _KeyUsedError as used:
            earlier = self.decision(used.args[0])
        if (earlier["request"], earlier["reference"]) != (record["request"], packed.reference):
            raise ConflictError("this idempotency key was used for another request")
        return earlier

    def publish(self, old: RuleBook, new: RuleBook, user: str, reason: str) -> Json:
        """Records that the rules were changed, and keeps both versions."""
        content = {
            "format": 1,
            "rules_version": new.version,
            "previous_version": old.version,
            "reason": reason,
        }
        return content | self.append([chain.pack(content, kind=PUBLICATION)], [old, new], user)[0]

    def append(
        self,
        items: Sequence[Packed],
        books: Sequence[RuleBook],
        user: str,
        idempotency_key: str | None = None,
    ) -> list[Json]:
        """All in one commit. Returns each entry's stamp: its id, time, user and reference."""
        if not items:
            return []
        with self._writing, self.database.transaction() as connection:
            head = connection.execute(_LOCK_HEAD).all()
            if len(head) != 1:
                raise AlteredError("the log's head row was altered; run 'torquetrace log verify'")
            if idempotency_key is not None:
                _refuse_used_key(connection, user, idempotency_key)
            for book in books:
                self._store_book(connection, book)
            rows = _chained(items, head[0].sequence, head[0].hash, user, idempotency_key)
            connection.execute(_ADD_ENTRIES, rows)
            searchable = [
                result | {"sequence": row["sequence"]}
                for item, row in zip(items, rows, strict=True)
                for result in item.results
            ]
            if searchable:
                connection.execute(_ADD_RESULTS, searchable)
            connection.execute(_MOVE_HEAD, {key: rows[-1][key] for key in ("sequence", "hash")})
        self._stored_books.update(book.version for book in books)
        return [chain.stamp(row) for row in rows]

    def _store_book(self, connection: sa.Connection, book: RuleBook) -> None:
        if book.version in self._stored_books:
            return
        stored = sa.select(rule_books.c.version).where(rule_books.c.version == book.version)
        if connection.scalar(stored) is None:
            files = zlib.compress(
                orjson.dumps({str(name): text for name, text in book.files.items()})
            )
            connection.execute(rule_books.insert(), {"version": book.version, "files": files})

    def decision(self, id_or_prefix: str, user: str | None = None) -> Json:
        """With `user`, other people's decisions do not exist."""
        prefix = id_or_prefix.strip().lower()
        if not re.fullmatch(rf"[0-9a-f]{{{SHORTEST_PREFIX},32}}", prefix):
            raise InputError(
                {"id": f"give a decision id, or its first {SHORTEST_PREFIX} or more characters"}
            )
        query = sa.select(entries).where(
            entries.c.id.between(prefix.ljust(32, "0"), prefix.ljust(32, "f")),
            # Written so that the planner searches by id, not by kind.
            entries.c.kind != PUBLICATION,
        )
        if user is not None:
            query = query.where(entries.c.author.concat("") == user)
        with self.database.transaction() as connection:
            rows = connection.execute(query.limit(2)).mappings().all()
        if not rows:
            raise NotFoundError(f"there is no decision {prefix} in the log")
        if len(rows) > 1:
            raise InputError({"id": f"several decisions start with {prefix}; give more of the id"})
        return opened(rows[0])

    def rows(self, *conditions: Any, page: int = 100) -> Iterator[sa.RowMapping]:
        """Whole entries, oldest first, a page at a time so that memory stays flat."""
        query = sa.select(entries).where(*conditions).order_by(entries.c.sequence).limit(page)
        following = query
        while True:
            with self.database.transaction() as connection:
                rows = connection.execute(following).mappings().all()
            yield from rows
            if len(rows) < page:
                return
            following = query.where(entries.c.sequence > rows[-1]["sequence"])

    def publications(self) -> list[Json]:
        """Each change of the rules that was published through the program, newest first."""
        return [opened(row) for row in self.rows(entries.c.kind == PUBLICATION)][::-1]

    def rule_files(self, version: str) -> dict[str, str]:
        """A stored rule book's files, for `kb.loader.load_book`."""
        stored = None
        if re.fullmatch("[0-9a-f]{64}", version):
            with self.database.transaction() as connection:
                query = sa.select(rule_books.c.files).where(rule_books.c.version == version)
                stored = connection.scalar(query)
        if stored is None:
            raise NotFoundError(f"the rule book {version[:12]!r} is not in the log")
        try:
            files = chain.unpack(stored)[0]
            if content_hash(files) == version:
                return files
        except (ValueError, TypeError, AttributeError):
            pass
        raise AlteredError(f"the stored rule book {version[:12]} was altered")


def opened(row: Mapping[Any, Any]) -> Json:
    """An entry's content with its stamp. An altered entry is never shown as if it were true."""
    content = chain.intact_content(row)
    if content is None:
        raise AlteredError(
            f"entry {row['sequence']} ({row['id']}) was altered; run 'torquetrace log verify'"
        )
    return content | chain.stamp(row)


class _KeyUsedError(Exception):
    """Carries the id of the decision that the key already stands for."""


def _refuse_used_key(connection: sa.Connection, user: str, key: str) -> None:
    query = sa.select(entries.c.id).where(
        entries.c.author == user, entries.c.idempotency_key == key
    )
    if earlier := connection.scalar(query):
        raise _KeyUsedError(earlier)


def _chained(
    items: Sequence[Packed], sequence: int, previous: str, user: str, key: str | None
) -> list[Json]:
    now = chain.now()
    rows = []
    for number, item in enumerate(items, sequence + 1):
        row = {
            "sequence": number,
            "id": secrets.token_hex(16),
            "kind": item.kind,
            "recorded_at": now,
            "author": user,
            "reference": item.reference,
            "rules_version": item.rules_version,
            "program_version": __version__,
            "idempotency_key": key,
            "previous_hash": previous,
            "content": item.content,
        }
        previous = row["hash"] = chain.entry_hash(row, item.content_hash)
        rows.append(row)
    return rows
