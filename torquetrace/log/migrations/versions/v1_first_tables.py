"""The first tables."""

import sqlalchemy as sa
from alembic import op

revision = "1"
down_revision = None


def _text(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.Text, nullable=False) for name in names]


def upgrade() -> None:
    op.create_table(
        "entries",
        sa.Column("sequence", sa.Integer, primary_key=True, autoincrement=False),
        *_text("id", "kind", "recorded_at", "author", "reference"),
        *_text("rules_version", "program_version", "previous_hash", "hash"),
        sa.Column("idempotency_key", sa.Text),
        sa.Column("content", sa.LargeBinary, nullable=False),
    )
    op.create_index("entries_by_id", "entries", ["id"], unique=True)
    op.create_index("entries_by_key", "entries", ["author", "idempotency_key"], unique=True)
    op.create_index("entries_by_kind", "entries", ["kind", "sequence"])
    op.create_index("entries_by_time", "entries", ["recorded_at"])
    op.create_table(
        "results",
        sa.Column("sequence", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("position", sa.Integer, primary_key=True, autoincrement=False),
        *_text("catalogue", "status", "size", "rests_on"),
    )
    op.create_table(
        "rule_books",
        sa.Column("version", sa.Text, primary_key=True),
        sa.Column("files", sa.LargeBinary, nullable=False),
    )
    head = op.create_table(
        "chain_head",
        sa.Column("sequence", sa.Integer, primary_key=True, autoincrement=False),
        *_text("hash"),
    )
    op.bulk_insert(head, [{"sequence": 0, "hash": "0" * 64}])
    op.create_table(
        "tokens",
        sa.Column("name", sa.Text, primary_key=True),
        *_text("role", "secret_hash", "created_at"),
        sa.Column("revoked_at", sa.Text),
    )
    op.create_table(
        "drafts",
        sa.Column("id", sa.Text, primary_key=True),
        *_text("author", "base_version", "updated_at"),
        sa.Column("content", sa.LargeBinary, nullable=False),
    )
