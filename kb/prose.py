"""Small pieces of English that every package needs."""


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def capitalised(text: str) -> str:
    """Unlike str.capitalize, it leaves `DBSE` alone."""
    return text[:1].upper() + text[1:]


def with_full_stop(text: str) -> str:
    return text if not text or text.endswith((".", "?", "!")) else f"{text}."
