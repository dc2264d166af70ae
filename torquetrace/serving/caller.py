"""Who is calling the API or MCP."""

from fastapi import Request
from starlette.concurrency import run_in_threadpool

from torquetrace.app.application import Caller
from torquetrace.base.users import User
from torquetrace.serving.problems import Problem
from torquetrace.serving.service import Service


async def identify(service: Service, authorization: str | None) -> User:
    """A token that is sent must be good, even where none is needed."""
    if authorization is None and service.anonymous:
        return service.anonymous
    scheme, _, secret = (authorization or "").partition(" ")
    if scheme.lower() != "bearer" or not secret.strip():
        raise _unauthorized("send a token, as 'Authorization: Bearer TOKEN'", "Bearer")
    if user := await run_in_threadpool(service.tokens.user, secret):
        return user
    raise _unauthorized("this token is unknown or revoked", 'Bearer error="invalid_token"')


def _unauthorized(cause: str, challenge: str) -> Problem:
    return Problem.of_field(401, "Authorization", cause, {"WWW-Authenticate": challenge})


def caller_of(request: Request) -> Caller:
    """The gate has identified every caller of /v1 and /mcp."""
    caller: Caller = request.state.caller
    return caller
