"""The pages as a client of the provider: the authorization code flow, with nothing kept here.

The browser holds one random secret, from which the state, the nonce and the PKCE verifier are
made. Its session is that secret and the ID token. The nonce ties the two together, so an ID token
that someone finds elsewhere is no session.
"""

import hashlib
import hmac
import time
from urllib.parse import quote_plus, urlencode

from jwt.utils import base64url_encode

from engine.duty import printable
from torquetrace.base.json_data import Json
from torquetrace.base.users import User
from torquetrace.serving.oauth.claims import RefusedTokenError, checked_claims
from torquetrace.serving.oauth.people import person_of
from torquetrace.serving.oauth.provider import Provider, ProviderError
from torquetrace.serving.settings import IDENTITY_SCOPE, OAuthSettings

# An ID token may last only minutes, which would lose people the form that they are filling in.
SESSION_SECONDS = 8 * 60 * 60


class CodeFlow:
    """Signs a browser in, and tells later whose session it holds."""

    def __init__(self, settings: OAuthSettings, provider: Provider) -> None:
        self._settings, self._provider = settings, provider

    async def authorization_url(self, secret: str, callback: str) -> str:
        metadata = await self._provider.metadata()
        endpoint = self._provider.endpoint(metadata, "authorization_endpoint")
        challenge = hashlib.sha256(_derived(secret, "verifier").encode()).digest()
        query = {
            "response_type": "code",
            "client_id": self._settings.client_id,
            "redirect_uri": callback,
            "scope": IDENTITY_SCOPE,
            "state": _derived(secret, "state"),
            "nonce": _derived(secret, "nonce"),
            "code_challenge": base64url_encode(challenge).decode(),
            "code_challenge_method": "S256",
        }
        return endpoint + ("&" if "?" in endpoint else "?") + urlencode(query)

    def began_with(self, secret: str, state: str) -> bool:
        return _is_derived(state, secret, "state")

    async def session(self, secret: str, callback: str, code: str) -> str:
        metadata = await self._provider.metadata()
        endpoint = self._provider.endpoint(metadata, "token_endpoint")
        form = {
            "grant_type": "authorization_code",
            "code": code,
            "redirect_uri": callback,
            "code_verifier": _derived(secret, "verifier"),
        }
        status, reply = await self._provider.ask(
            "POST", endpoint, **self._as_client(form, metadata)
        )
        if status in (400, 401):
            raise RefusedTokenError(f"the provider answered '{printable(reply.get('error'))}'")
        if status != 200 or not isinstance(id_token := reply.get("id_token"), str):
            raise ProviderError(f"{endpoint} gave no ID token (status {status})")
        await self._claims(secret, id_token, may_have_expired=False)
        return f"{secret}.{id_token}"

    async def user(self, session: str) -> User:
        secret, _, id_token = session.partition(".")
        claims = await self._claims(secret, id_token, may_have_expired=True)
        return person_of(claims, self._settings.role_claim)

    async def _claims(self, secret: str, id_token: str, may_have_expired: bool) -> Json:
        client_id = self._settings.client_id
        claims = await checked_claims(self._provider, id_token, [client_id], may_have_expired)
        if claims.get("azp", client_id) != client_id:
            raise RefusedTokenError("the ID token was issued to another client")
        if not _is_derived(str(claims.get("nonce")), secret, "nonce"):
            raise RefusedTokenError("the ID token belongs to another sign-in")
        if time.time() - int(claims.get("iat", 0)) > SESSION_SECONDS:
            raise RefusedTokenError("the ID token is too old")
        return claims

    def _as_client(self, form: Json, metadata: Json) -> Json:
        client_id, secret = self._settings.client_id, self._settings.client_secret
        if not secret:
            return {"data": form | {"client_id": client_id}}
        methods = metadata.get("token_endpoint_auth_methods_supported") or ()
        if "client_secret_post" in methods and "client_secret_basic" not in methods:
            return {"data": form | {"client_id": client_id, "client_secret": secret}}
        return {"data": form, "auth": (quote_plus(client_id), quote_plus(secret))}


def _derived(secret: str, purpose: str) -> str:
    return hmac.new(secret.encode(errors="replace"), purpose.encode(), "sha256").hexdigest()


def _is_derived(value: str, secret: str, purpose: str) -> bool:
    expected = _derived(secret, purpose).encode()
    return bool(secret) and hmac.compare_digest(value.encode(errors="replace"), expected)
