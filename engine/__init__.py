"""A rule book and a duty to a decision, with the record of how it was derived."""
