"""Runs inside the transaction and the lock that `database.py` holds."""

from alembic import context

from torquetrace.log.tables import VERSION_TABLE

context.configure(context.config.attributes["connection"], version_table=VERSION_TABLE)
context.run_migrations()
