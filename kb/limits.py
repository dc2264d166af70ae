"""How large a rule book may be. Anything beyond is refused before it costs time."""

FORMAT = 1

FILE_BYTES = 512 * 1024
# It holds a copy of all the files beside it, so it is held only to the limit of a book.
RECORD_FILE = "printed.lock.yaml"
BOOK_BYTES = 16 * 1024 * 1024
FILES = 2000
FOLDER_DEPTH = 4
YAML_DEPTH = 16
YAML_VALUES = 50_000
TABLE_ROWS = 5000
TABLE_COLUMNS = 100
TABLE_CELLS = 2000

EXPRESSION_LENGTH = 500
EXPRESSION_DEPTH = 20
LARGEST_NUMBER = 1e12

# durable-rules fails with a bare code past 16 patterns in a rule or about 256 rules on one fact.
FACTS_PER_RULE = 14
RULES_PER_CATALOGUE = 200

# Only for rules that read a fact defined further on, which is compiled in passing.
CHAIN_DEPTH = 30
# For showing that the rules of one catalogue exclude each other.
CONDITION_STEPS = 200_000

BUILDS_PER_SIZE = 2000
BUILDS_PER_CATALOGUE = 50_000
