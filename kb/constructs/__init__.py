"""One module for each word that a rule author types."""
