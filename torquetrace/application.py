"""What every front door does with decisions. They only parse requests and present the answers."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

from engine.decision import Engine, Request
from explain.holds import how_far_it_holds
from explain.what_if import what_if
from torquetrace.log.chain import Json, encoded, pack
from torquetrace.log.replay import StoredEngines
from torquetrace.log.store import DecisionLog, read_reference


class Asked(NamedTuple):
    duty: Mapping[str, object]
    catalogues: Iterable[str] | None
    overrides: Mapping[str, object] | None
    reason: str
    reference: str
    user: str
    # such as if_unsure and size
    options: Mapping[str, Any] = MappingProxyType({})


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
        **options: Any,
    ) -> Json:
        """The recorded decision, with its derivations. `options` are if_unsure and size."""
        engine = self.current_engine()
        record = engine.decide(duty, catalogues, overrides, reason, **options).record()
        return self.log.record(record, engine.book, user, reference, idempotency_key)

    def select_together(self, asked: Sequence[Asked]) -> list[Json | Exception]:
        """Each one's recorded decision, with its derivations encoded, or its error.

        One user's decisions share a commit.
        """
        engine = self.current_engine()
        answers: dict[int, Json | Exception] = {}
        by_user: dict[str, dict[int, tuple[Request, str]]] = {}
        for number, one in enumerate(asked):
            try:
                read = engine.read(*one[:4], **one.options), read_reference(one.reference)
                by_user.setdefault(one.user, {})[number] = read
            except Exception as error:
                answers[number] = error
        for user, own in by_user.items():
            answers |= zip(
                own, self._record_together(engine, list(own.values()), user), strict=True
            )
        return [answers[number] for number in range(len(asked))]

    def _record_together(
        self, engine: Engine, read: list[tuple[Request, str]], user: str
    ) -> Sequence[Json | Exception]:
        try:
            records = engine.records([request for request, _ in read], encoded)
            packed = [pack(record, own[1]) for record, own in zip(records, read, strict=True)]
        except Exception as error:
            # A fault in one must not cost the others their answers.
            alone = (self._record_together(engine, [own], user)[0] for own in read)
            return list(alone) if len(read) > 1 else [error]
        try:
            stamps = self.log.append(packed, [engine.book], user)
        except Exception as error:
            return [error] * len(read)
        return [record | stamp for record, stamp in zip(records, stamps, strict=True)]

    def what_if(
        self, record: Json, changes: Mapping[str, object], catalogue: str | None = None
    ) -> Json:
        return what_if(self.stored.of(record), record, changes, catalogue)

    def holds(self, record: Json, catalogue: str | None = None) -> Json:
        return how_far_it_holds(self.stored.of(record), record, catalogue)
