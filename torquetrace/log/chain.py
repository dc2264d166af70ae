"""What an entry holds and how it is hashed. This is a stored format: it must never change."""

import hashlib
import json
import zlib
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any, NamedTuple

import orjson
from zlib_ng import zlib_ng

Json = dict[str, Any]

DECISION, PUBLICATION = "decision", "publication"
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
_LARGEST_CONTENT = 256 * 1024 * 1024


class Packed(NamedTuple):
    """An entry's content, made ready before the chain is locked, or in another process."""

    kind: str
    rules_version: str
    content: bytes
    content_hash: str
    results: list[Json]
    reference: str = ""


def encoded(derivation: Json) -> orjson.Fragment:
    """For a record that will only be packed or sent. Its many small objects are freed at once."""
    return orjson.Fragment(orjson.dumps(derivation))


def pack(content: Json, reference: str = "", kind: str = DECISION) -> Packed:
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


def result_rows(record: Json) -> list[Json]:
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


def stamp(row: Mapping[Any, Any]) -> Json:
    """The fields that recording adds to a decision."""
    return {
        "id": row["id"],
        "recorded_at": row["recorded_at"],
        "user": row["author"],
        "reference": row["reference"],
        "program_version": row["program_version"],
    }
