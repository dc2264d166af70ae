"""Who may do what: named tokens with a role, kept as hashes in the log's database."""

import hashlib
import secrets
from typing import TypedDict, cast

import sqlalchemy as sa

from engine.decision import one_line
from engine.errors import InputError
from torquetrace.base.errors import ConflictError, NotFoundError
from torquetrace.base.users import ROLES, User
from torquetrace.log.chain import now
from torquetrace.log.database import Database
from torquetrace.log.tables import tokens

LONGEST_NAME = 100
PREFIX = "tt_"


class Token(TypedDict):
    """A token without its secret."""

    name: str
    role: str
    created_at: str
    revoked_at: str | None


class Tokens:
    """The access tokens of one log."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def create(self, name: str, role: str) -> str:
        """The secret, which is not kept. A revoked name may be issued again."""
        name = _read_name(name)
        if role not in ROLES:
            raise InputError({"role": f"choose from {', '.join(ROLES)}"})
        secret = PREFIX + secrets.token_urlsafe(32)
        row = {"name": name, "role": role, "secret_hash": _hash(secret), "created_at": now()}
        revoked = tokens.c.name == name, tokens.c.revoked_at.is_not(None)
        with self._database.transaction() as connection:
            connection.execute(tokens.delete().where(*revoked))
            try:
                connection.execute(tokens.insert(), row)
            except sa.exc.IntegrityError:
                message = f"'{name}' already has a token; revoke it first, or choose another name"
                raise ConflictError(message) from None
        return secret

    def revoke(self, name: str) -> None:
        name = _read_name(name)
        first_time = sa.func.coalesce(tokens.c.revoked_at, now())
        with self._database.transaction() as connection:
            change = tokens.update().where(tokens.c.name == name).values(revoked_at=first_time)
            if not connection.execute(change).rowcount:
                raise NotFoundError(f"there is no token called '{name}'")

    def listing(self) -> list[Token]:
        columns = tokens.c.name, tokens.c.role, tokens.c.created_at, tokens.c.revoked_at
        rows = self._database.rows(sa.select(*columns).order_by(tokens.c.name))
        return [cast(Token, dict(row)) for row in rows]

    def any_valid(self) -> bool:
        return any(token["revoked_at"] is None for token in self.listing())

    def user(self, secret: str) -> User | None:
        """None if the secret is unknown or revoked. Never cached, so revoking acts at once."""
        with self._database.transaction() as connection:
            row = connection.execute(_FIND, {"hash": _hash(secret.strip())}).first()
        return User(row.name, row.role) if row and row.role in ROLES else None


_FIND = sa.select(tokens.c.name, tokens.c.role).where(
    tokens.c.secret_hash == sa.bindparam("hash"), tokens.c.revoked_at.is_(None)
)


def _hash(secret: str) -> str:
    # A secret is 256 random bits, so a slow hash would add nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _read_name(name: str) -> str:
    if name := one_line("name", name, LONGEST_NAME):
        return name
    raise InputError({"name": "it is empty"})
