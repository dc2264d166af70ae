"""Keeping users' text as text when a spreadsheet opens a CSV file."""


def csv_cell(value: object) -> object:
    """Text that would be taken for a formula gets an apostrophe in front; numbers stay numbers."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@", "＝", "＋", "＠")):
        return f"'{value}"
    return "" if value is None else value
