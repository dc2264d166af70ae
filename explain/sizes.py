"""The verdict on each size. Every view takes it from here, so that no two can disagree."""

from typing import NamedTuple

from engine.record.result import Result
from engine.record.terms import SizeVerdict, Status
from explain.steps import CheckView, checks_of

_MILDEST_FIRST: tuple[SizeVerdict, ...] = ("pass", "open", "refer", "fail")
_OF_STATUS: dict[Status, SizeVerdict] = {
    "selected": "pass",
    "needs_input": "open",
    "refer": "refer",
    "no_fit": "fail",
}


class SizeView(NamedTuple):
    """How one size stands in a result."""

    size: str
    rated_torque: float | None
    verdict: SizeVerdict
    is_selected: bool
    # its own checks, and those that hold for every size
    checks: list[CheckView]

    @property
    def state(self) -> str:
        return "selected" if self.is_selected else self.verdict

    @property
    def obstacles(self) -> list[CheckView]:
        """The checks behind its verdict. There are none where a rule stopped every size."""
        return [check for check in self.checks if check.verdict == self.verdict != "pass"]

    @property
    def grounds(self) -> str:
        return ", ".join(dict.fromkeys(check.label.lower() for check in self.obstacles))


def sizes_of(result: Result) -> list[SizeView]:
    """In table order. A size is no better than its checks, nor than the result lets it be."""
    derivation = result["derivation"]
    checks = [checks_of(derivation, index) for index in range(len(derivation["sizes"]))]
    by_checks = [
        _worst(trial["verdict"], *(c.verdict for c in of_size if c.verdict != "not_checked"))
        for trial, of_size in zip(derivation["sizes"], checks, strict=True)
    ]
    of_shown = of_others = _OF_STATUS[result["status"]]
    if judged := result.get("judged"):
        # The status speaks of the judged size. Why no other passes is known only if it is the same.
        is_general = by_checks[derivation["shown"]] != of_shown
        of_others = "pass" if judged["smallest_size"] else of_shown if is_general else "open"
    return [
        SizeView(
            trial["size"],
            trial["rated_torque"],
            _worst(by_checks[index], of_shown if index == derivation["shown"] else of_others),
            trial["size"] == result["size"],
            checks[index],
        )
        for index, trial in enumerate(derivation["sizes"])
    ]


def _worst(*verdicts: SizeVerdict) -> SizeVerdict:
    return max(verdicts, key=_MILDEST_FIRST.index)
