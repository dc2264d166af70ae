"""Sizing a whole motor list. `run.size_file` is the way in."""
