"""The decision log: append only, hash-chained, in SQLite or PostgreSQL."""
