"""How a server is set up, and the limits that it states."""

import ipaddress
import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

BODY_BYTES = 64 * 1024
LONGEST_LIST = 200
IDENTITY_SCOPE = "openid profile email"


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def origin_of(url: str) -> str | None:
    """As a browser writes it. None unless the URL is http or https, with a plain host and port."""
    try:
        parts = urlsplit(url)
        host, port = parts.hostname or "", parts.port
    except ValueError:
        return None
    usual_port = {"http": 80, "https": 443}.get(parts.scheme)
    if not usual_port or "@" in parts.netloc or not re.fullmatch(r"[\w.:-]+", host, re.ASCII):
        return None
    return _origin(parts.scheme, host, None if port == usual_port else port)


def _origin(scheme: str, host: str, port: int | None = None) -> str:
    return f"{scheme}://{f'[{host}]' if ':' in host else host}{f':{port}' if port else ''}"


def is_protected(url: str, may_be_local: bool = True) -> bool:
    """Whether nobody on the network can read or change what is sent there."""
    origin = urlsplit(origin_of(url) or "")
    return origin.scheme == "https" or (may_be_local and is_loopback(origin.hostname or ""))


@dataclass(frozen=True)
class OAuthSettings:
    """The provider that people sign in at, and how its tokens are read."""

    issuer: str
    # taken as well as the server's own addresses
    audience: str = ""
    # what clients of the API and MCP are told to ask for
    scope: str = IDENTITY_SCOPE
    role_claim: str = "roles"
    # Without it, the pages take only our own tokens.
    client_id: str = ""
    client_secret: str = field(default="", repr=False)


@dataclass(frozen=True)
class Settings:
    """The options of `serve`."""

    # None means what it does on the command line: the environment, or else the default.
    rules: Path | None = None
    database: str | None = None
    host: str = "127.0.0.1"
    require_tokens: bool = False
    # the names by which clients reach the server, lower-case and without a port
    allowed_hosts: tuple[str, ...] = ()
    # the other sites whose pages may call the API and MCP, as `origin_of` gives them
    allowed_origins: tuple[str, ...] = ()
    oauth: OAuthSettings | None = None
    port: int = 8000

    @property
    def login_required(self) -> bool:
        """A public name means that others can reach the server, whatever it is bound to."""
        asked = self.require_tokens or self.allowed_hosts or self.allowed_origins or self.oauth
        return bool(asked) or not is_loopback(self.host)

    @property
    def addresses(self) -> tuple[str, ...]:
        """Where clients reach the server, as far as the options tell. No request has a say."""
        if self.allowed_hosts:
            # Only the audience can tell of a port other than 443.
            stated = origin_of(self.oauth.audience if self.oauth else "") or ""
            is_own = is_protected(stated) and urlsplit(stated).hostname in self.allowed_hosts
            named = (_origin("https", name) for name in self.allowed_hosts)
            return (stated, *named) if is_own else tuple(named)
        if not is_loopback(self.host):
            return ()
        names = dict.fromkeys((self.host.lower(), "127.0.0.1", "localhost", "::1"))
        return tuple(
            _origin("http", name, None if self.port == 80 else self.port) for name in names
        )

    def answers_to(self, name: str) -> bool:
        if is_loopback(name) or name in self.allowed_hosts:
            return True
        return not self.allowed_hosts and not is_loopback(self.host)
