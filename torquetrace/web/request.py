"""One request for a page: who asks, whether they may, and whether the form is really ours.

The server keeps no sessions, so any worker can answer. The browser holds the token in a cookie,
and in another a random key from which each form's CSRF token is made.
"""

import hmac
import re
import secrets
from collections.abc import AsyncIterator, Callable
from functools import cached_property
from typing import Annotated, Any

from fastapi import Depends, Request
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData, UploadFile
from starlette.responses import RedirectResponse, Response

from torquetrace.app.application import Caller
from torquetrace.app.editing import RuleEditor
from torquetrace.base.users import User
from torquetrace.log.tokens import PREFIX
from torquetrace.serving.oauth.claims import RefusedTokenError
from torquetrace.serving.problems import Problem
from torquetrace.serving.service import Service, service_of
from torquetrace.web.cookies import set_cookie, token_of
from torquetrace.web.rendering import HEADERS, render, url

KEY_COOKIE = "torquetrace_form_key"
# A table is edited as one form, with a field for each cell.
MOST_FIELDS = 50_000
LONGEST_FIELD = 4 * 1024 * 1024


class PageRequest:
    """One request for a page, with its caller and its form."""

    def __init__(self, http: Request, form: FormData | None = None) -> None:
        self.http, self.service = http, service_of(http)
        self.form, self.query = form or FormData(), http.query_params
        self._caller: Caller | None = getattr(http.state, "caller", None)
        # None until someone signs in, where that is needed
        self.user = self._caller.user if self._caller else None
        kept = http.cookies.get(KEY_COOKIE, "")
        self._key = kept if re.fullmatch("[0-9a-f]{64}", kept) else secrets.token_hex(32)
        self.token = token_of(http)

    @property
    def caller(self) -> Caller:
        if self._caller is None:
            raise Problem(401, "sign in to see this page")
        return self._caller

    @cached_property
    def editor(self) -> RuleEditor:
        return RuleEditor(self.caller, self.service.rules)

    @property
    def csrf_token(self) -> str:
        """Another site can neither read it nor make it, and it ends with the sign-in."""
        return hmac.new(self._key.encode(), self.token.encode(), "sha256").hexdigest()

    def may(self, role: str) -> bool:
        return self.user is not None and self.user.may(role)

    def text(self, name: str) -> str:
        value = self.form.get(name)
        return value if isinstance(value, str) else ""

    def upload(self, name: str) -> UploadFile | None:
        value = self.form.get(name)
        return value if isinstance(value, UploadFile) and value.filename else None

    def page(self, template: str, status: int = 200, /, **context: Any) -> Response:
        response = render(template, {"request": self, **context}, status)
        if self._key != self.http.cookies.get(KEY_COOKIE):
            set_cookie(self.http, response, KEY_COOKIE, self._key)
        return response

    def rules_page(self, template: str, status: int = 200, /, **context: Any) -> Response:
        return self.page(f"rules/{template}", status, editor=self.editor, **context)


def redirect(location: str) -> Response:
    return RedirectResponse(location, 303, HEADERS)


def error_page(request: Request, problem: Problem) -> Response:
    if problem.status_code == 401:
        wanted = request.url.path + (f"?{request.url.query}" if request.url.query else "")
        return redirect(url("/sign-in", next=wanted if request.method == "GET" else ""))
    response = PageRequest(request).page("error", problem.status_code, problem=problem)
    response.headers.update(problem.headers or {})
    return response


async def _holder_of(token: str, service: Service, is_needed: bool) -> User | None:
    if not token:
        return None
    if token.startswith(PREFIX) or not service.code_flow:
        return await run_in_threadpool(service.tokens.user, token)
    try:
        return await service.code_flow.user(token)
    except RefusedTokenError:
        return None
    except Problem:
        # While the provider is down, one can still sign out, or in with a token.
        if is_needed:
            raise
        return None


def _request_of(role: str | None) -> Callable[..., AsyncIterator[PageRequest]]:
    async def admit(http: Request) -> None:
        service = service_of(http)
        if user := await _holder_of(token_of(http), service, bool(role)) or service.anonymous:
            http.state.caller = Caller(service.application, user)
        if role:
            PageRequest(http).caller.require(role)

    # No body is read before its sender is admitted.
    async def opened(
        http: Request, _: Annotated[None, Depends(admit)]
    ) -> AsyncIterator[PageRequest]:
        if http.method != "POST":
            yield PageRequest(http)
            return
        limits = {"max_files": 1, "max_fields": MOST_FIELDS, "max_part_size": LONGEST_FIELD}
        async with http.form(**limits) as form:
            posted = PageRequest(http, form)
            _refuse_foreign(posted)
            yield posted

    return opened


def _refuse_foreign(request: PageRequest) -> None:
    own_site = request.http.headers.get("sec-fetch-site", "none") in ("same-origin", "none")
    sent = request.text("csrf_token").encode(errors="replace")
    if not (own_site and hmac.compare_digest(sent, request.csrf_token.encode())):
        raise Problem(
            403,
            "this form did not come from this site, or is from before you signed in. Nothing was "
            "changed. Allow cookies, load the page again and send it once more",
        )


Anyone = Annotated[PageRequest, Depends(_request_of(None))]
Selecting = Annotated[PageRequest, Depends(_request_of("select"))]
Auditing = Annotated[PageRequest, Depends(_request_of("audit"))]
Editing = Annotated[PageRequest, Depends(_request_of("edit"))]
