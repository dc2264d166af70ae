"""The company's own policy tables, as rules of each catalogue. One module for each table."""
