"""Who asked, where there is no token to say."""

import getpass


def local_user() -> str:
    try:
        name = getpass.getuser()
    except (OSError, KeyError):
        return "unknown"
    return name if name.isprintable() else ascii(name)
