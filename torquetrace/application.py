"""What every front door does with decisions. They only parse requests and present the answers."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from engine.decision import Engine
from explain.holds import how_far_it_holds
from explain.what_if import what_if
from torquetrace.log.chain import Json, Packed, pack
from torquetrace.log.replay import StoredEngines
from torquetrace.log.store import DecisionLog, read_reference


class Asked(NamedTuple):
    duty: Mapping[str, object]
    catalogues: Iterable[str] | None
    overrides: Mapping[str, object] | None
    reason: str
    reference: str
    user: str


class Application:
    """`current_engine` is asked once for each selection, so that it sees exactly one rule book.

    Questions that need only the record are plain functions: `explain.why`, `explain.why_not` and
    `explain.formats`. The record of an id is `log.decision(id)`.
    """

    def __init__(self, log: DecisionLog, current_engine: Callable[[], Engine]) -> None:
        self.log, self.current_engine = log, current_engine
        self.stored = StoredEngines(log)

    def select(
        self,
        duty: Mapping[str, object],
        catalogues: Iterable[str] | None = None,
        overrides: Mapping[str, object] | None = None,
        reason: str = "",
        *,
        user: str,
        reference: str = "",
        idempotency_key: str | None = None,
    ) -> Json:
        """The recorded decision, with its derivations."""
        engine = self.current_engine()
        record = engine.decide(duty, catalogues, overrides, reason).record()
        return self.log.record(record, engine.book, user, reference, idempotency_key)

    def select_together(self, requests: Sequence[Asked]) -> list[Json | Exception]:
        """Each request's recorded decision, or its error. One user's decisions share a commit."""
        engine = self.current_engine()
        answers: dict[int, Json | Exception] = {}
        packed: dict[str, dict[int, tuple[Json, Packed]]] = {}
        for number, (duty, catalogues, overrides, reason, reference, user) in enumerate(requests):
            try:
                record = engine.decide(duty, catalogues, overrides, reason).record()
                item = record, pack(record, read_reference(reference))
                packed.setdefault(user, {})[number] = item
            except Exception as error:
                answers[number] = error
        for user, own in packed.items():
            try:
                stamps = self.log.append([item for _, item in own.values()], [engine.book], user)
            except Exception as error:
                answers |= dict.fromkeys(own, error)
            else:
                answers |= {n: own[n][0] | stamp for n, stamp in zip(own, stamps, strict=True)}
        return [answers[number] for number in range(len(requests))]

    def what_if(
        self, record: Json, changes: Mapping[str, object], catalogue: str | None = None
    ) -> Json:
        return what_if(self.stored.of(record), record, changes, catalogue)

    def holds(self, record: Json, catalogue: str | None = None) -> Json:
        return how_far_it_holds(self.stored.of(record), record, catalogue)
