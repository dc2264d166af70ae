"""How large a workbook may be. Anything beyond is refused before it costs time."""

FILE_BYTES = 5 * 1024 * 1024
UNPACKED_BYTES = 20 * 1024 * 1024
PARTS = 3000
# A filled cell takes two to four.
XML_TAGS = 600_000
SHEETS = 1000
ROWS = 10_000
COLUMNS = 200
CHARACTERS = 5_000_000
# A YAML file is parsed afresh for each; edits to CSV tables are not limited.
YAML_EDITS = 500
