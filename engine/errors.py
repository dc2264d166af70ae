"""Input that cannot be used."""

from collections.abc import Mapping


class InputError(ValueError):
    """Input cannot be used. `problems` gives the cause for each field that is at fault."""

    def __init__(self, problems: Mapping[str, str]) -> None:
        self.problems = dict(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(f"{field}: {cause}" for field, cause in self.problems.items())
