"""Seeded duties, no two alike, so that no cache of answers could help."""

import random
from collections.abc import Iterator

from kb.book import RuleBook

Duty = dict[str, object]


def varied_duties(book: RuleBook, count: int) -> Iterator[Duty]:
    chance = random.Random(8)
    entries = book.inputs["machine"].entries
    assert entries
    machines = [own.id for own in entries.entries.values() if not (own.owner or own.like)]
    for _ in range(count):
        duty: Duty = {
            "power": round(10 ** chance.uniform(-0.5, 2.2), 4),
            "speed": chance.choice((730, 980, 1470, 2940)) + chance.randrange(-20, 20),
            "machine": chance.choice(machines),
            "driver": "electric_motor",
            "ambient": chance.randrange(-15, 70),
        }
        if chance.random() < 0.2:
            duty |= {"driver": "piston_engine", "cylinders": chance.randint(1, 8)}
        yield duty


def in_rounds(duties: list[Duty]) -> list[list[Duty]]:
    return [duties[start : start + 200] for start in range(0, len(duties), 200)]
