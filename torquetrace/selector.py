"""Selection from Python. It writes no log."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from engine.decision import AsOf, Engine
from kb.loader import load_book
from torquetrace.base.locations import rules_folder
from torquetrace.decision import Decision

if TYPE_CHECKING:
    from torquetrace.log.store import DecisionLog


class Selector:
    """Loads a rule book once, and may then be shared between threads.

    `rules` is its folder: by default TORQUETRACE_RULES, or the book that the pages made editable,
    or else the shipped book. A book with errors raises RuleBookError.
    """

    def __init__(self, rules: str | os.PathLike[str] | None = None) -> None:
        self._engine = Engine(load_book(rules_folder(rules)))
        self._log: DecisionLog | None = None

    @property
    def rules_version(self) -> str:
        return self._engine.book.version

    @property
    def catalogues(self) -> list[str]:
        return list(self._engine.book.catalogues)

    def select(
        self,
        duty: Mapping[str, object],
        catalogues: Iterable[str] | None = None,
        *,
        overrides: Mapping[str, object] | None = None,
        reason: str = "",
        if_unsure: str = "ask",
        size: str | None = None,
        as_of: str | date | None = None,
        units: str = "si",
    ) -> Decision:
        """One result for each catalogue named, or for all. Unusable input raises InputError.

        `overrides` replace derived facts, by `catalogue.fact`, and `reason` says why. Where the
        machine is in doubt, `if_unsure="heaviest"` assumes the heaviest instead of asking.
        `size` judges that size alone, of one catalogue. `as_of` takes the rules in force on that
        day from the log: TORQUETRACE_DATABASE, or else the default one. `units="us"` words the
        answer in hp, lbf·in and inches; bare numbers and the figures of `to_dict` stay in SI.
        """
        engine, day = (self._engine, None) if as_of is None else self._rules_as_of(as_of)
        request = engine.read(duty, catalogues, overrides, reason, None, if_unsure, size, units)
        return Decision((replace(request, as_of=day) if day else request).decide())

    def _rules_as_of(self, day: str | date) -> tuple[Engine, AsOf | None]:
        # The log's libraries are slow to load, and most callers never need them.
        from torquetrace.app.application import Application, Caller
        from torquetrace.app.dates import rules_as_of
        from torquetrace.base.users import local_user
        from torquetrace.log.store import DecisionLog

        def open_log() -> DecisionLog:
            self._log = self._log or DecisionLog(create=False)
            return self._log

        caller = Caller(Application(lambda: self._engine, open_log), local_user())
        try:
            return rules_as_of(caller, day)
        finally:
            # A selector is never closed, so it keeps the log's loaded books but no connection.
            if self._log:
                self._log.database.close()
