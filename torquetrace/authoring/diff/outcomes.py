"""One request under the old rules and under the new."""

from engine.decision import Decided, Engine
from engine.errors import InputError
from engine.record.result import rows_of
from engine.selection import Selection
from explain.compare import compare_results, unanswerable
from explain.steps import Json
from kb.diagnostics import RuleBookError

# status, size, and the names of the parts that it is built from
Answer = tuple[str, str | None, tuple[str, ...]]


def selection_for(request: Json, catalogue: str, engine: Engine) -> Selection | None:
    """None if the book refuses the request."""
    decided = _decide(request, catalogue, engine)
    return None if isinstance(decided, str) else decided.selections[0]


def answer_in(selection: Selection | None) -> Answer:
    if selection is None or selection.size is None:
        return selection.status if selection else "refused", None, ()
    parts = selection.catalogue.parts
    build = tuple(parts[name].name_of(row) for name, row in rows_of(selection).items())
    return selection.status, selection.size, build


def compare_request(request: Json, catalogue: str, old: Engine, new: Engine) -> Json:
    """As `explain.compare.compare_results`. One of the books may refuse the request."""
    both = (_decide(request, catalogue, engine) for engine in (old, new))
    before, after = (d if isinstance(d, str) else d.record()["results"][0] for d in both)
    if isinstance(before, str):
        assert not isinstance(after, str)
        mirrored = unanswerable(after, before)
        direction = "newly_selected" if after["size"] else "other"
        turned = {"before": mirrored["after"], "after": mirrored["before"], "direction": direction}
        return mirrored | turned
    return unanswerable(before, after) if isinstance(after, str) else compare_results(before, after)


def _decide(request: Json, catalogue: str, engine: Engine) -> Decided | str:
    """The decision, or why there is none."""
    own: Json = request | {"catalogues": [catalogue]}
    if request.get("overrides"):
        own["overrides"] = engine.overrides_of(catalogue, request["overrides"])
    try:
        return engine.decide(**own)
    except InputError as error:
        return str(error)
    except RuleBookError as error:
        return "; ".join(f"{found.at}: {found.message}" for found in error.diagnostics)
