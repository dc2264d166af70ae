"""One request under the old rules and under the new."""

from collections.abc import Mapping

from engine.decision import Decided, Engine
from engine.errors import InputError
from engine.record.decision import RequestAsTyped
from engine.record.result import Result
from engine.record.terms import Scalar
from engine.selection import Selection
from kb.diagnostics import RuleBookError

# status, size, and the names of the parts that it is built from
Answer = tuple[str, str | None, tuple[str, ...]]


def selection_for(request: RequestAsTyped, catalogue: str, engine: Engine) -> Selection | None:
    """None if the book refuses the request."""
    decided = _decide(request, catalogue, engine)
    return None if isinstance(decided, str) else decided.selections[0]


def request_for(duty: Mapping[str, Scalar]) -> RequestAsTyped:
    return {
        "duty": dict(duty),
        "catalogues": [],
        "overrides": {},
        "reason": "",
        "decimal_mark": None,
    }


def answer_in(selection: Selection | None) -> Answer:
    if selection is None or selection.size is None:
        return selection.status if selection else "refused", None, ()
    parts = selection.catalogue.parts
    build = tuple(parts[name].name_of(row) for name, row in selection.rows.items())
    return selection.status, selection.size, build


def result_for(request: RequestAsTyped, catalogue: str, engine: Engine) -> Result | str:
    """The result, or why there is none."""
    decided = _decide(request, catalogue, engine)
    return decided if isinstance(decided, str) else decided.record()["results"][0]


def _decide(request: RequestAsTyped, catalogue: str, engine: Engine) -> Decided | str:
    """The decision, or why there is none."""
    try:
        return engine.decide_again(request, catalogue)
    except InputError as error:
        return str(error)
    except RuleBookError as error:
        return "; ".join(f"{found.at}: {found.message}" for found in error.diagnostics)
