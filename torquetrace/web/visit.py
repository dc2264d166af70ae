"""One request for a page: who asks, whether they may, and whether the form is really ours.

The server keeps no sessions, so any worker can answer. The browser holds the token in one cookie,
and in another a random key from which each form's proof is made.
"""

import hmac
import re
import secrets
from collections.abc import AsyncIterator, Callable
from typing import Annotated, Any

from fastapi import Depends, Request
from starlette.datastructures import FormData, UploadFile
from starlette.responses import RedirectResponse, Response

from explain.steps import Json
from torquetrace.http.problems import Problem
from torquetrace.http.service import service_of
from torquetrace.tokens import Principal
from torquetrace.web.rendering import HEADERS, render, url

TOKEN_COOKIE, KEY_COOKIE = "torquetrace_token", "torquetrace_form_key"
# A table is edited as one form, with a field for each cell.
MOST_FIELDS = 50_000
LONGEST_FIELD = 4 * 1024 * 1024


class Visit:
    def __init__(self, request: Request, form: FormData | None = None) -> None:
        self.request, self.service = request, service_of(request)
        self.form, self.query = form or FormData(), request.query_params
        self.principal: Principal | None = getattr(request.state, "principal", None)
        kept = request.cookies.get(KEY_COOKIE, "")
        self._key = kept if re.fullmatch("[0-9a-f]{64}", kept) else secrets.token_hex(32)
        self.token = request.cookies.get(TOKEN_COOKIE, "")

    @property
    def user(self) -> Principal:
        if self.principal is None:
            raise Problem(401, "sign in to see this page")
        return self.principal

    @property
    def proof(self) -> str:
        """Another site can neither read it nor make it, and it ends with the sign-in."""
        return hmac.new(self._key.encode(), self.token.encode(), "sha256").hexdigest()

    def may(self, role: str) -> bool:
        return self.principal is not None and self.principal.may(role)

    def text(self, name: str) -> str:
        value = self.form.get(name)
        return value if isinstance(value, str) else ""

    def upload(self, name: str) -> UploadFile | None:
        value = self.form.get(name)
        return value if isinstance(value, UploadFile) and value.filename else None

    def decision(self, decision_id: str) -> Json:
        record = self.service.log.decision(decision_id, self.user.confined_to)
        self.request.state.decision = record["id"]
        return record

    def page(self, template: str, status: int = 200, /, **context: Any) -> Response:
        response = render(template, {"visit": self, **context}, status)
        if self._key != self.request.cookies.get(KEY_COOKIE):
            self.set_cookie(response, KEY_COOKIE, self._key)
        return response

    def set_cookie(self, response: Response, name: str, value: str) -> None:
        # Behind a proxy that ends TLS, only the browser's Origin tells of it.
        origin = self.request.headers.get("origin", "")
        secure = self.request.url.scheme == "https" or origin.startswith("https:")
        response.set_cookie(name, value, httponly=True, samesite="lax", secure=secure)


def redirect(location: str) -> Response:
    return RedirectResponse(location, 303, HEADERS)


def error_page(request: Request, problem: Problem) -> Response:
    if problem.status_code == 401:
        wanted = request.url.path + (f"?{request.url.query}" if request.url.query else "")
        return redirect(url("/sign-in", next=wanted if request.method == "GET" else ""))
    response = Visit(request).page("error", problem.status_code, problem=problem)
    response.headers.update(problem.headers or {})
    return response


def _visit_of(role: str | None) -> Callable[..., AsyncIterator[Visit]]:
    def admit(request: Request) -> None:
        service = service_of(request)
        principal = service.principal(request.cookies.get(TOKEN_COOKIE)) or service.anonymous
        request.state.principal, request.state.user = principal, principal and principal.name
        if role and not (user := Visit(request).user).may(role):
            raise Problem(403, f"this needs the {role} role, and your token has {user.role}")

    # No body is read before its sender is admitted.
    async def visit(request: Request, _: Annotated[None, Depends(admit)]) -> AsyncIterator[Visit]:
        if request.method != "POST":
            yield Visit(request)
            return
        limits = {"max_files": 1, "max_fields": MOST_FIELDS, "max_part_size": LONGEST_FIELD}
        async with request.form(**limits) as form:
            posted = Visit(request, form)
            _refuse_foreign(posted)
            yield posted

    return visit


def _refuse_foreign(visit: Visit) -> None:
    own_site = visit.request.headers.get("sec-fetch-site", "none") in ("same-origin", "none")
    sent = visit.text("proof").encode(errors="replace")
    if not (own_site and hmac.compare_digest(sent, visit.proof.encode())):
        raise Problem(
            403,
            "this form did not come from this site, or is from before you signed in. Nothing was "
            "changed. Allow cookies, load the page again and send it once more",
        )


Anyone = Annotated[Visit, Depends(_visit_of(None))]
Selecting = Annotated[Visit, Depends(_visit_of("select"))]
Auditing = Annotated[Visit, Depends(_visit_of("audit"))]
Editing = Annotated[Visit, Depends(_visit_of("edit"))]
