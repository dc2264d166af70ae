"""Who may do what: named tokens with a role, kept as hashes in the log's database."""

import hashlib
import secrets
from dataclasses import dataclass

import sqlalchemy as sa

from engine.decision import one_line
from engine.errors import InputError
from torquetrace.errors import ConflictError, NotFoundError
from torquetrace.log.chain import Json, now
from torquetrace.log.database import Database
from torquetrace.log.tables import tokens

# Each may do all that those before it may.
ROLES = ("select", "audit", "edit")
LONGEST_NAME = 100


@dataclass(frozen=True)
class Principal:
    name: str
    role: str

    def may(self, role: str) -> bool:
        return ROLES.index(self.role) >= ROLES.index(role)

    @property
    def confined_to(self) -> str | None:
        """The only user whose decisions may be read, or None for everyone's."""
        return None if self.may("audit") else self.name


class Tokens:
    def __init__(self, database: Database) -> None:
        self._database = database

    def create(self, name: str, role: str) -> str:
        """The secret, which is not kept. A revoked name may be issued again."""
        name = _read_name(name)
        if role not in ROLES:
            raise InputError({"role": f"choose from {', '.join(ROLES)}"})
        secret = f"tt_{secrets.token_urlsafe(32)}"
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

    def listing(self) -> list[Json]:
        columns = tokens.c.name, tokens.c.role, tokens.c.created_at, tokens.c.revoked_at
        with self._database.transaction() as connection:
            rows = connection.execute(sa.select(*columns).order_by(tokens.c.name)).mappings()
            return [dict(row) for row in rows]

    def any_valid(self) -> bool:
        return any(token["revoked_at"] is None for token in self.listing())

    def principal(self, secret: str) -> Principal | None:
        """None if the secret is unknown or revoked. Never cached, so revoking acts at once."""
        with self._database.transaction() as connection:
            row = connection.execute(_FIND, {"hash": _hash(secret.strip())}).first()
        return Principal(row.name, row.role) if row and row.role in ROLES else None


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
