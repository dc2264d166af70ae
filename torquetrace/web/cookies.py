"""The pages' cookies. No script reads them, and one that is too long for a browser is split."""

from starlette.requests import Request
from starlette.responses import Response

from torquetrace.serving.service import service_of

TOKEN_COOKIE = "torquetrace_token"
# A browser silently drops a cookie of over 4096 bytes, and an ID token with many groups is longer.
_PART_LENGTH = 3800
_TOKEN_PARTS = (TOKEN_COOKIE, f"{TOKEN_COOKIE}_2", f"{TOKEN_COOKIE}_3")
LONGEST_TOKEN = _PART_LENGTH * len(_TOKEN_PARTS)


def set_cookie(
    request: Request, response: Response, name: str, value: str, seconds: int | None = None
) -> None:
    # Behind a proxy that ends TLS, only the browser's Origin or our own address tells of it.
    resource, host = service_of(request).resource, request.headers.get("host", "").lower()
    secure = (
        request.url.scheme == "https"
        or request.headers.get("origin", "").startswith("https:")
        or (resource is not None and resource.address(host) == f"https://{host}")
    )
    response.set_cookie(name, value, seconds, httponly=True, samesite="lax", secure=secure)


def token_of(request: Request) -> str:
    """One of our own tokens, or a session of the provider's, or nothing."""
    return "".join(request.cookies.get(name, "") for name in _TOKEN_PARTS)


def keep_token(request: Request, response: Response, token: str) -> None:
    """Replaces what the browser holds, so an empty token signs out."""
    for number, name in enumerate(_TOKEN_PARTS):
        if part := token[number * _PART_LENGTH :][:_PART_LENGTH]:
            set_cookie(request, response, name, part)
        elif name in request.cookies:
            response.delete_cookie(name)
