"""Selection from Python. It writes no log."""

import os
from collections.abc import Iterable, Mapping

from engine.decision import Engine
from kb.loader import load_book
from torquetrace.decision import Decision
from torquetrace.locations import rules_folder


class Selector:
    """Loads a rule book once, and may then be shared between threads.

    `rules` is its folder: by default TORQUETRACE_RULES, or else the shipped book. A book with
    errors raises RuleBookError.
    """

    def __init__(self, rules: str | os.PathLike[str] | None = None) -> None:
        self._engine = Engine(load_book(rules_folder(rules)))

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
    ) -> Decision:
        """One result for each catalogue named, or for all. Unusable input raises InputError.

        `overrides` replace derived facts, by `catalogue.fact`, and `reason` says why. Where the
        machine is in doubt, `if_unsure="heaviest"` assumes the heaviest instead of asking.
        `size` judges that size alone, of one catalogue.
        """
        asked = duty, catalogues, overrides, reason
        return Decision(self._engine.decide(*asked, if_unsure=if_unsure, size=size))
