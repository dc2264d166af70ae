"""Who is calling the API or MCP, and what they may do."""

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request

from torquetrace.http.problems import Problem
from torquetrace.http.service import Service, service_of
from torquetrace.log.chain import Json
from torquetrace.tokens import Principal


async def identify(service: Service, authorization: str | None) -> Principal:
    """A token that is sent must be good, even where none is needed."""
    if authorization is None and service.anonymous:
        return service.anonymous
    scheme, _, secret = (authorization or "").partition(" ")
    if scheme.lower() != "bearer" or not secret.strip():
        raise _unauthorized("send a token, as 'Authorization: Bearer TOKEN'", "Bearer")
    if principal := await run_in_threadpool(service.tokens.principal, secret):
        return principal
    raise _unauthorized("this token is unknown or revoked", 'Bearer error="invalid_token"')


def _unauthorized(cause: str, challenge: str) -> Problem:
    headers = {"WWW-Authenticate": challenge}
    return Problem(401, f"Authorization: {cause}", {"Authorization": cause}, headers)


def caller(request: Request, role: str = "select") -> Principal:
    """The gate has identified every caller of /v1 and /mcp."""
    principal: Principal = request.state.principal
    if not principal.may(role):
        cause = f"this needs the role {role}, and the token has the role {principal.role}"
        raise Problem(403, f"Authorization: {cause}", {"Authorization": cause})
    return principal


def readable_decision(request: Request, decision_id: str) -> Json:
    """To a select token, other people's decisions do not exist."""
    record = service_of(request).log.decision(decision_id, caller(request).confined_to)
    request.state.decision = record["id"]
    return record
