"""Who is calling the API or MCP."""

from fastapi import Request
from starlette.concurrency import run_in_threadpool

from torquetrace.app.application import Caller
from torquetrace.base.users import User
from torquetrace.log.tokens import PREFIX
from torquetrace.serving.oauth.claims import RefusedTokenError
from torquetrace.serving.problems import Problem
from torquetrace.serving.service import service_of


async def identify(request: Request) -> User:
    """A token that is sent must be good, even where none is needed."""
    service, authorization = service_of(request), request.headers.get("authorization")
    if authorization is None and service.anonymous:
        return service.anonymous
    scheme, _, secret = (authorization or "").partition(" ")
    if scheme.lower() != "bearer" or not (secret := secret.strip()):
        raise _unauthorized(request, "send a token, as 'Authorization: Bearer TOKEN'")
    if service.resource and not secret.startswith(PREFIX):
        try:
            return await service.resource.user(secret)
        except RefusedTokenError as refusal:
            raise _unauthorized(request, str(refusal), "invalid_token") from None
    if user := await run_in_threadpool(service.tokens.user, secret):
        return user
    raise _unauthorized(request, "this token is unknown or revoked", "invalid_token")


def _unauthorized(request: Request, cause: str, error: str = "") -> Problem:
    parameters = {"error": error}
    if resource := service_of(request).resource:
        parameters |= resource.challenge(request.headers.get("host", ""), request.scope["path"])
    listed = ", ".join(f'{name}="{value}"' for name, value in parameters.items() if value)
    challenge = f"Bearer {listed}".rstrip()
    return Problem.of_field(401, "Authorization", cause, {"WWW-Authenticate": challenge})


def caller_of(request: Request) -> Caller:
    """The gate has identified every caller of /v1 and /mcp."""
    caller: Caller = request.state.caller
    return caller
