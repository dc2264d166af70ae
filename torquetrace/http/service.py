"""What the routes, the pages and the MCP tools of one server process share."""

from collections.abc import Callable

from starlette.requests import HTTPConnection, Request
from starlette.responses import Response

from torquetrace.application import Application
from torquetrace.http.problems import Problem
from torquetrace.http.selection_queue import SelectionQueue
from torquetrace.http.settings import BODY_BYTES, Settings
from torquetrace.live_rules import LiveRules
from torquetrace.locations import rules_folder
from torquetrace.log.store import DecisionLog
from torquetrace.tokens import Principal, Tokens
from torquetrace.users import local_user


class Service:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.rules = LiveRules(rules_folder(settings.rules))
        self.log = DecisionLog(settings.database)
        self.application = Application(self.log, lambda: self.rules.engine)
        self.tokens = Tokens(self.log.database)
        self.selections = SelectionQueue(self.application)
        self.login_required = settings.login_required
        # who a caller without a token is
        self.anonymous = None if self.login_required else Principal(local_user(), "edit")
        # bytes, by the start of the path, for routes that take more than BODY_BYTES
        self.body_limits: dict[str, int] = {}
        # shows a problem outside the API's paths as a page
        self.error_page: Callable[[Request, Problem], Response] | None = None

    def principal(self, secret: str | None) -> Principal | None:
        """None if the caller must sign in. With a secret, this reads the database."""
        return self.tokens.principal(secret) if secret else self.anonymous

    def body_limit(self, path: str) -> int:
        stated = (limit for start, limit in self.body_limits.items() if path.startswith(start))
        return max(stated, default=BODY_BYTES)


def service_of(request: HTTPConnection) -> Service:
    service: Service = request.app.state.service
    return service
