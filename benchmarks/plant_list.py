"""How much of an untidy plant list is sized, and whether any row comes out too light.

    python -m benchmarks.plant_list [FOLDER] [--rows]

The folder holds list.csv, and truth.csv with each row's lightest acceptable load class.
"""

import csv
import json
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

from engine.decision import Engine
from kb.loader import load_book
from torquetrace.base.locations import shipped_rules
from torquetrace.batch.run import size_file

FOLDER = Path(__file__).with_name("plant")
CLASSES = "GMS"


def sized(folder: Path, engine: Engine, if_unsure: str) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as scratch:
        target = Path(scratch, "sized.jsonl")
        size_file(folder / "list.csv", target, engine, if_unsure=if_unsure)
        return [json.loads(line) for line in target.read_text("utf-8").splitlines()]


def outcome(row: dict[str, Any], truth: str) -> str:
    """A row is sized if any catalogue has a size. Its class is the one that FLEX works with."""
    if row["error"]:
        return "error"
    factors = (factor for result in row["results"][:1] for factor in result["factors"])
    used = next((factor["value"] for factor in factors if factor["name"] == "load_class"), truth)
    if not any(result["size"] for result in row["results"]):
        return "not sized"
    step = CLASSES.index(used) - CLASSES.index(truth)
    return "too light" if step < 0 else "heavier" if step else "same class"


def main(arguments: list[str]) -> None:
    folder = next((Path(word) for word in arguments if word != "--rows"), FOLDER)
    with (folder / "truth.csv").open(encoding="utf-8") as stream:
        truths = {int(row["row"]): row for row in csv.DictReader(stream)}
    engine = Engine(load_book(shipped_rules()))
    for if_unsure in ("ask", "heaviest"):
        rows = sized(folder, engine, if_unsure)
        outcomes = [outcome(row, truths[row["row"]]["class"]) for row in rows]
        counts = Counter(outcomes)
        share = 1 - (counts["error"] + counts["not sized"]) / len(rows)
        print(f"{if_unsure}: {share:.1%} of {len(rows)} rows sized; {dict(counts)}")
        for row, own in zip(rows, outcomes, strict=True) if "--rows" in arguments else ():
            truth, words = truths[row["row"]], row.get("duty", {}).get("machine", row["error"])
            print(f"  {row['row']}\t{own}\t{truth['class']}\t{words}\t{truth['machine']}")


if __name__ == "__main__":
    main(sys.argv[1:])
