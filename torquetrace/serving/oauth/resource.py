"""This server as an OAuth protected resource: what it tells clients, and which tokens it takes."""

import jwt

from torquetrace.base.json_data import Json
from torquetrace.base.users import User
from torquetrace.serving.oauth.claims import RefusedTokenError, checked_claims
from torquetrace.serving.oauth.people import person_of
from torquetrace.serving.oauth.provider import Provider
from torquetrace.serving.settings import OAuthSettings

METADATA_PATH = "/.well-known/oauth-protected-resource"
MCP_PATH = "/mcp"


class ProtectedResource:
    """The API and MCP, which are one audience under each of the server's `addresses`."""

    def __init__(self, settings: OAuthSettings, addresses: tuple[str, ...]) -> None:
        self.settings, self.provider = settings, Provider(settings.issuer)
        self._addresses = addresses
        self._audiences = [settings.audience] if settings.audience else []
        self._audiences += [own + path for own in addresses for path in (MCP_PATH, "", "/")]

    def address(self, host: str) -> str:
        """The Host header only chooses among our own."""
        matching = (own for own in self._addresses if own.endswith(f"//{host.lower()}"))
        return next(matching, self._addresses[0])

    def metadata(self, host: str, path: str) -> Json:
        """RFC 9728."""
        scopes = self.settings.scope.split()
        return {
            "resource": self.address(host) + path,
            "resource_name": "torquetrace",
            "authorization_servers": [self.settings.issuer],
            "bearer_methods_supported": ["header"],
        } | ({"scopes_supported": scopes} if scopes else {})

    def challenge(self, host: str, path: str) -> dict[str, str]:
        """The parameters of WWW-Authenticate that lead a client to the provider."""
        within = MCP_PATH if path.rstrip("/") == MCP_PATH else ""
        metadata = self.address(host) + METADATA_PATH + within
        return {"resource_metadata": metadata, "scope": self.settings.scope}

    async def user(self, access_token: str) -> User:
        claims = await checked_claims(self.provider, access_token, self._audiences)
        if self._is_id_token(jwt.get_unverified_header(access_token), claims):
            raise RefusedTokenError("this is an ID token; send the access token")
        return person_of(claims, self.settings.role_claim)

    def _is_id_token(self, header: Json, claims: Json) -> bool:
        """Its audience gives it away, unless a client and this server share one id."""
        is_typed = str(header.get("typ")).lower() in ("at+jwt", "application/at+jwt")
        if is_typed or claims.keys() & {"scope", "scp"}:
            return False
        audiences = claims["aud"] if isinstance(claims["aud"], list) else [claims["aud"]]
        return (
            bool(claims.keys() & {"nonce", "at_hash", "c_hash"})
            or claims.get("typ") == "ID"
            or self.settings.client_id in audiences
        )
