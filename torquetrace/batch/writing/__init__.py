"""The sized list as CSV, JSON Lines or a workbook."""
