"""Alembic migrations of the log. A released one is never edited; add the next."""
