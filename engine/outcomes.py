"""What trying a check, a build and a size leaves in the record."""

from typing import Any, NamedTuple

from engine.chaining import Step
from kb.builds import Option
from kb.constructs.check import Check
from kb.facts import Stop, Values

# A build's badness is the sum of these, so that one failure outweighs any number of questions.
ASK, REFER, FAIL, NOT_OFFERED = 1, 10**3, 10**6, 10**9


class Outcome(NamedTuple):
    check: Check
    # pass, fail, refer, open (it waits for an answer) or not_checked
    verdict: str
    demand: Any = None
    sign: str | None = None
    limit: Any = None
    # why it could not be made; empty if it was
    gaps: tuple[Stop, ...] = ()
    # the other sign and limit, where it passed between two
    other_bound: tuple[str, float] | None = None

    @property
    def miss(self) -> float:
        """How far off a failed comparison is, as a share of the larger side."""
        if self.verdict != "fail":
            return 0.0
        if not (isinstance(self.demand, float) and isinstance(self.limit, float)):
            return 1.0
        return abs(self.demand - self.limit) / (max(abs(self.demand), abs(self.limit)) or 1)


class Attempt(NamedTuple):
    """One option of one group of parts, tried."""

    option: Option
    build: Values
    steps: list[Step]
    outcomes: list[Outcome]
    badness: int
    offers: tuple[Check, ...] = ()

    @property
    def miss(self) -> float:
        return sum(outcome.miss for outcome in self.outcomes)


class Trial(NamedTuple):
    """`used` is the best attempt in each group of parts; `tried` has those passed over too."""

    used: list[Attempt]
    tried: list[Attempt]
    badness: int
