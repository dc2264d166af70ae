"""Checking a JWT of the provider: its signature, issuer, audience and times."""

from collections.abc import Collection
from contextlib import suppress

import jwt
from jwt.types import Options

from torquetrace.base.json_data import Json
from torquetrace.serving.oauth.provider import ALGORITHMS, Provider

CLOCK_SKEW_SECONDS = 30


class RefusedTokenError(Exception):
    """The token is no good. The message says why, and quotes nothing from it."""


async def checked_claims(
    provider: Provider, token: str, audiences: Collection[str], may_have_expired: bool = False
) -> Json:
    header = _header_of(token, provider.issuer)
    key_id, algorithm = header.get("kid"), header["alg"]
    options: Options = {
        "require": ["exp", "aud", "sub"],
        "verify_exp": not may_have_expired,
        "enforce_minimum_key_length": True,
    }

    def decoded() -> Json | None:
        for key in provider.known_keys(key_id):
            # These two say only that it is not this key.
            with suppress(jwt.InvalidSignatureError, jwt.InvalidKeyError):
                if key.algorithm_name == algorithm:
                    return jwt.decode(
                        token,
                        key,
                        ALGORITHMS,
                        options,
                        audience=audiences,
                        issuer=provider.issuer,
                        leeway=CLOCK_SKEW_SECONDS,
                    )
        return None

    try:
        claims = decoded()
        if claims is None and not (key_id and provider.known_keys(key_id)):
            # The provider may have a new key.
            await provider.metadata()
            claims = decoded()
    except jwt.PyJWTError as error:
        raise RefusedTokenError(_cause_of(error, audiences)) from None
    if claims is None:
        raise RefusedTokenError("this token is not signed with a key that the provider publishes")
    if not claims["sub"]:
        raise RefusedTokenError("this token lacks the claim sub")
    return claims


def _header_of(token: str, issuer: str) -> Json:
    """Refuses what no key could make good, so that it costs the provider no request."""
    try:
        unchecked = jwt.decode_complete(token, options={"verify_signature": False})
    except jwt.PyJWTError:
        raise RefusedTokenError("this is neither a token of this server nor a signed JWT") from None
    header: Json = unchecked["header"]
    if header.get("alg") not in ALGORITHMS:
        raise RefusedTokenError(f"this token is not signed with one of {', '.join(ALGORITHMS)}")
    if unchecked["payload"].get("iss") != issuer:
        raise RefusedTokenError(f"this token was not issued by {issuer}")
    return header


def _cause_of(error: jwt.PyJWTError, audiences: Collection[str]) -> str:
    match error:
        case jwt.ExpiredSignatureError():
            return "this token has expired"
        case jwt.ImmatureSignatureError():
            return "this token is not valid yet; compare the clocks of the server and the provider"
        case jwt.InvalidAudienceError():
            return f"this token is for another audience than {next(iter(audiences))}"
        case jwt.MissingRequiredClaimError():
            return f"this token lacks the claim {error.claim}"
    return "a claim of this token is malformed"
