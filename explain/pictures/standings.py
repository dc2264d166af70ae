"""How each size and check stands, in the words that all pictures and reports share."""

from typing import NamedTuple

from explain.steps import CheckView, Json, checks_of

VERDICT_WORDS = {
    "pass": "passed",
    "fail": "failed",
    "refer": "ask the maker",
    "open": "open",
    "not_checked": "not checked",
}
BASIS_WORDS = {"house": "house rule"}
# The bases that a reader must not take for the printed catalogue or the user's own duty.
MARKED = ("assumed", "override", "corrected", "house")


class Standing(NamedTuple):
    size: str
    rated_torque: float | None
    # selected, pass, fail, refer or open
    verdict: str
    # the checks that keep it from passing, the worst kind only
    obstacles: list[CheckView]

    @property
    def grounds(self) -> str:
        return ", ".join(dict.fromkeys(check.label.lower() for check in self.obstacles))


def basis_words(basis: str) -> str:
    return BASIS_WORDS.get(basis, basis)


def override_reason(result: Json) -> str:
    """A decision has one reason for all of its overrides."""
    steps = result["derivation"]["steps"]
    return next((step["reason"] for step in steps if step.get("basis") == "override"), "")


def standings_of(result: Json) -> list[Standing]:
    """Every size in table order. What holds for all sizes counts against each."""
    derivation, standings = result["derivation"], []
    for index, trial in enumerate(derivation["sizes"]):
        checks = checks_of(derivation, index)
        found = {trial["verdict"], *(check.verdict for check in checks)}
        verdict = next((word for word in ("fail", "refer", "open") if word in found), "pass")
        obstacles = [check for check in checks if check.verdict == verdict != "pass"]
        if trial["size"] == result["size"]:
            verdict = "selected"
        elif verdict == "pass" and not (
            result["size"] or result.get("judged", {}).get("smallest_size")
        ):
            # A rule stopped the whole selection, though no check of this size did.
            verdict = "open"
        standings.append(Standing(trial["size"], trial["rated_torque"], verdict, obstacles))
    return standings


def rejected_sizes(result: Json) -> list[Standing]:
    """Those below the selected size, or without one, all that failed."""
    standings = standings_of(result)
    if result["size"]:
        return [s for s in standings[: result["derivation"]["shown"]] if s.verdict != "pass"]
    return [standing for standing in standings if standing.verdict == "fail"]
