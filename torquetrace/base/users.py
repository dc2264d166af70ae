"""Who is asking, and the roles that they can have."""

import getpass
from typing import NamedTuple

# Each may do all that those before it may.
ROLES = ("select", "audit", "edit")


class User(NamedTuple):
    """The name that goes into the log, and its role."""

    name: str
    role: str

    def may(self, role: str) -> bool:
        return ROLES.index(self.role) >= ROLES.index(role)


def local_user() -> User:
    """Where there is no token to say. Whoever can open the files needs no role to change them."""
    try:
        name = getpass.getuser()
    except (OSError, KeyError):
        name = "unknown"
    return User(name if name.isprintable() else ascii(name), ROLES[-1])
