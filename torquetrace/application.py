"""What every front door does with decisions. They only parse requests and present the answers."""

from collections.abc import Callable, Iterable, Mapping

from engine.decision import Engine
from explain.holds import how_far_it_holds
from explain.what_if import what_if
from torquetrace.log.chain import Json
from torquetrace.log.replay import StoredEngines
from torquetrace.log.store import DecisionLog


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

    def what_if(
        self, record: Json, changes: Mapping[str, object], catalogue: str | None = None
    ) -> Json:
        return what_if(self.stored.of(record), record, changes, catalogue)

    def holds(self, record: Json, catalogue: str | None = None) -> Json:
        return how_far_it_holds(self.stored.of(record), record, catalogue)
