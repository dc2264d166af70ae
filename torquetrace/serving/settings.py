"""How a server is set up, and the limits that it states."""

import ipaddress
from dataclasses import dataclass
from pathlib import Path

BODY_BYTES = 64 * 1024
LONGEST_LIST = 200


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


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

    @property
    def login_required(self) -> bool:
        """A public name means that others can reach the server, whatever it is bound to."""
        return self.require_tokens or bool(self.allowed_hosts) or not is_loopback(self.host)

    def answers_to(self, name: str) -> bool:
        if is_loopback(name) or name in self.allowed_hosts:
            return True
        return not self.allowed_hosts and not is_loopback(self.host)
