"""Holding a book against its record of what was printed, so that no edit can pass for print."""
