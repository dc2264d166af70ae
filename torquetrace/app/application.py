"""The application, and one caller's use of it. Every use case starts from a `Caller`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from engine.decision import Engine
from kb.book import RuleBook
from torquetrace.base.errors import ForbiddenError
from torquetrace.base.users import User

if TYPE_CHECKING:
    from torquetrace.log.store import DecisionLog


@dataclass(frozen=True)
class Application:
    """Today's rules and the log. Each is fetched only when it is needed, as either may be slow."""

    current_engine: Callable[[], Engine]
    open_log: "Callable[[], DecisionLog]"


@dataclass
class Caller:
    """Someone using the application, for one request or command."""

    application: Application
    user: User
    # the decision that was last made or opened, for the server's log
    decision_id: str | None = None

    @cached_property
    def engine(self) -> Engine:
        """Fetched once, so that one request sees exactly one rule book."""
        return self.application.current_engine()

    @property
    def book(self) -> RuleBook:
        return self.engine.book

    @property
    def log(self) -> "DecisionLog":
        return self.application.open_log()

    @property
    def confined_to(self) -> str | None:
        """The only user whose decisions may be read, or None for everyone's."""
        return None if self.user.may("audit") else self.user.name

    def require(self, role: str) -> None:
        if not self.user.may(role):
            raise ForbiddenError(
                f"this needs the role {role}, and the token has the role {self.user.role}"
            )
