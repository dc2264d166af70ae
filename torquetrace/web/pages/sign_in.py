"""Signing in, with a token or through the provider, and out again."""

import re
import secrets
from urllib.parse import quote, unquote, urlsplit

from fastapi import APIRouter, Response

from engine.duty import printable
from torquetrace.serving.oauth.claims import RefusedTokenError
from torquetrace.serving.oauth.code_flow import CodeFlow
from torquetrace.serving.oauth.provider import ProviderError, log_failure, unavailable
from torquetrace.serving.problems import Problem
from torquetrace.web.cookies import LONGEST_TOKEN, keep_token, set_cookie
from torquetrace.web.request import Anyone, PageRequest, redirect

router = APIRouter()

CALLBACK = "/sign-in/callback"
# It holds the flow's secret and the page that was wanted, while the person is at the provider.
ATTEMPT_COOKIE, ATTEMPT_SECONDS = "torquetrace_sign_in", 15 * 60
_LONGEST_RETURN = 3000


@router.get("/sign-in")
def sign_in_form(request: Anyone) -> Response:
    return _form(request, 200, request.query.get("next", ""))


@router.post("/sign-in")
def sign_in(request: Anyone) -> Response:
    token, following = request.text("token").strip(), request.text("next")
    if not request.service.tokens.user(token):
        return _form(request, 403, following, refused=True)
    return _holding(request, token, following)


# A link leads here, since the policy's form-action lets no form end up at another site.
@router.get("/sign-in/provider")
async def go_to_provider(request: Anyone) -> Response:
    (flow, callback), secret = _flow_of(request), secrets.token_hex(32)
    following = request.query.get("next", "")
    try:
        response = redirect(await flow.authorization_url(secret, callback))
    except (ProviderError, Problem) as error:
        return _after_failure(request, following, error)
    wanted = quote(following, safe="")
    attempt = f"{secret}.{wanted if len(wanted) <= _LONGEST_RETURN else ''}"
    set_cookie(request.http, response, ATTEMPT_COOKIE, attempt, ATTEMPT_SECONDS)
    return response


@router.get(CALLBACK)
async def return_from_provider(request: Anyone) -> Response:
    flow, callback = _flow_of(request)
    secret, _, wanted = request.http.cookies.get(ATTEMPT_COOKIE, "").partition(".")
    following = unquote(wanted)
    if not flow.began_with(secret, request.query.get("state", "")):
        cause = "it was not the last one begun in this browser, or took too long. Try again"
        # Some providers leave the state out of a refusal.
        if secret and "error" in request.query and "state" not in request.query:
            cause = _refusal_in(request)
        return _after_failure(request, following, RefusedTokenError(cause))
    try:
        response = _holding(request, await _session(request, flow, secret, callback), following)
    except (RefusedTokenError, ProviderError, Problem) as error:
        response = _after_failure(request, following, error)
    response.delete_cookie(ATTEMPT_COOKIE)
    return response


@router.post("/sign-out")
def sign_out(request: Anyone) -> Response:
    return _holding(request, "", "/")


def _flow_of(request: PageRequest) -> tuple[CodeFlow, str]:
    """With the address that the provider sends people back to."""
    resource, flow = request.service.resource, request.service.code_flow
    if not (resource and flow):
        raise Problem(404, "these pages have no sign-in provider; see 'serve --client-id'")
    return flow, resource.address(request.http.headers.get("host", "")) + CALLBACK


async def _session(request: PageRequest, flow: CodeFlow, secret: str, callback: str) -> str:
    if not (code := request.query.get("code")):
        raise RefusedTokenError(_refusal_in(request))
    session = await flow.session(secret, callback, code)
    if len(session) > LONGEST_TOKEN:
        raise RefusedTokenError(
            "the ID token is too long to keep in cookies. Have the provider leave out the claims "
            "that are not needed, such as groups"
        )
    return session


def _refusal_in(request: PageRequest) -> str:
    answer = printable(request.query.get("error", "no code"))
    return f"the provider answered '{answer}'"


def _holding(request: PageRequest, token: str, following: str) -> Response:
    # Browsers read //host and /\host as another site.
    on_this_site = re.fullmatch(r"/(?![/\\])[!-~]*", following)
    response = redirect(following if on_this_site else "/")
    keep_token(request.http, response, token)
    return response


def _after_failure(request: PageRequest, following: str, error: Exception) -> Response:
    """The form again, where a token still works."""
    if isinstance(error, RefusedTokenError):
        return _form(request, 403, following, failure=f"the sign-in failed: {error}")
    if isinstance(error, ProviderError):
        log_failure(error)
    problem = unavailable()
    response = _form(request, problem.status_code, following, failure=problem.detail)
    response.headers.update(problem.headers or {})
    return response


def _form(
    request: PageRequest, status: int, following: str, refused: bool = False, failure: str = ""
) -> Response:
    oauth = request.service.settings.oauth
    provider = urlsplit(oauth.issuer).hostname if oauth and oauth.client_id else None
    return request.page(
        "sign_in", status, following=following, refused=refused, failure=failure, provider=provider
    )
