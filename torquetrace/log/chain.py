"""What an entry holds and how it is hashed. This is a stored format: it must never change."""

import hashlib
import json
import zlib
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any, NamedTuple, cast

import orjson
from typing_extensions import TypedDict
from zlib_ng import zlib_ng

from engine.decision import one_line
from engine.record.decision import Decision, Record, Stamp
from engine.record.derivation import Derivation
from torquetrace.base.json_data import Json

DECISION, PUBLICATION, WITHDRAWAL = "decision", "publication", "withdrawal"
POLICY, PROPOSAL, REJECTION = "policy", "proposal", "rejection"
ABOUT_RULES = (PUBLICATION, WITHDRAWAL, POLICY, PROPOSAL, REJECTION)
FIRST_PREVIOUS = "0" * 64
HASHED = (
    "previous_hash",
    "sequence",
    "id",
    "kind",
    "recorded_at",
    "author",
    "reference",
    "rules_version",
    "program_version",
    "idempotency_key",
)
LONGEST_REFERENCE = 200
# of an id, by which a decision may be asked for
SHORTEST_PREFIX = 4
_LARGEST_CONTENT = 256 * 1024 * 1024


class RuleDetails(TypedDict, total=False):
    """What only some entries about the rules say. docs/audit.md describes each."""

    logged_at: str
    folder: str
    taken_from: str
    effective_from: str
    carries: str
    withdraws: str
    proposal: str
    proposed_by: str
    needs_approval: bool


class RuleEntry(Stamp, RuleDetails):
    """An entry of the log that is about the rules, such as a publication."""

    kind: str
    sequence: int
    rules_version: str
    previous_version: str
    reason: str


class Packed(NamedTuple):
    """An entry's content, made ready before the chain is locked, or in another process."""

    kind: str
    rules_version: str
    content: bytes
    content_hash: str
    results: list[Json]
    reference: str = ""


def read_reference(text: str) -> str:
    return one_line("reference", text, LONGEST_REFERENCE)


def encoded(derivation: Derivation) -> Derivation:
    """For a record that will only be packed or sent. Its many small objects are freed at once."""
    return cast(Derivation, orjson.Fragment(orjson.dumps(derivation)))


def pack(content: Mapping[str, Any], reference: str = "", kind: str = DECISION) -> Packed:
    """zlib-ng writes ordinary zlib data, in half the time."""
    text = orjson.dumps(content)
    results = result_rows(content) if kind == DECISION else []
    digest = hashlib.sha256(text).hexdigest()
    return Packed(
        kind, content["rules_version"], zlib_ng.compress(text, 2), digest, results, reference
    )


def unpack(stored: Any) -> tuple[Json, str]:
    """The content and its hash. ValueError if the bytes are not what `pack` makes."""
    try:
        reader = zlib.decompressobj()
        text = reader.decompress(stored, _LARGEST_CONTENT)
    except (zlib.error, TypeError) as error:
        raise ValueError(str(error)) from None
    if not reader.eof or reader.unused_data:
        raise ValueError("it is cut short or added to")
    return orjson.loads(text), hashlib.sha256(text).hexdigest()


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def result_rows(record: Mapping[str, Any]) -> list[Json]:
    return [
        {
            "position": position,
            "catalogue": result["catalogue"],
            "status": result["status"],
            "size": result["size"] or "",
            "rests_on": " ".join(result["rests_on"]),
        }
        for position, result in enumerate(record["results"])
    ]


def entry_hash(row: Mapping[Any, Any], content_hash: str) -> str:
    fields = [*(row[name] for name in HASHED), content_hash]
    return hashlib.sha256(json.dumps(fields, default=repr).encode()).hexdigest()


def intact_content(row: Mapping[Any, Any]) -> Json | None:
    """None if the entry no longer matches its own hash."""
    try:
        content, content_hash = unpack(row["content"])
    except ValueError:
        return None
    return content if entry_hash(row, content_hash) == row["hash"] else None


def stamped(record: Record, stamp: Stamp) -> Decision:
    return {**record, **stamp}


def stamp(row: Mapping[Any, Any]) -> Stamp:
    return {
        "id": row["id"],
        "recorded_at": row["recorded_at"],
        "user": row["author"],
        "reference": row["reference"],
        "program_version": row["program_version"],
    }
