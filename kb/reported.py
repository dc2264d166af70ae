"""What every catalogue must derive and check, because each decision reports it."""

from collections.abc import Sequence

from kb.book import NOMINAL, ORDER_CODE, PRELIMINARY, RATED, REQUIRED, SERVICE
from kb.constructs.check import Check
from kb.constructs.derive import Derive
from kb.constructs.part import SIZE, Part
from kb.diagnostics import Place, Problems, did_you_mean, mistake
from kb.expressions.scope import Scope

# name -> (kind, unit, whether it depends on the build); None where either will do
REPORTED = {
    NOMINAL: ("number", "Nm", False),
    SERVICE: ("number", "", False),
    REQUIRED: ("number", "Nm", False),
    RATED: ("number", "Nm", True),
    ORDER_CODE: ("text", "", None),
    PRELIMINARY: ("text", "", False),
}
_FROM = {True: ", from the size", False: ", from the duty alone", None: ""}


def check_reported(
    scope: Scope, derives: Sequence[Derive], parts: Sequence[Part], at: Place, problems: Problems
) -> None:
    for name, (kind, unit, per_build) in REPORTED.items():
        fact = scope.facts.get(name)
        if name in scope.broken or (fact is None and (kind == "text" or scope.partial)):
            continue
        if (
            fact is None
            or (fact.type.kind, fact.type.unit.text) != (kind, unit)
            or per_build not in (None, bool(fact.parts))
        ):
            wanted = f"in {unit}" if unit else f"as a plain {kind}"
            problems.error(
                "missing-rule",
                fact.at if fact else at,
                f"the catalogue must derive '{name}' {wanted}{_FROM[per_build]}",
                _advice(name, fact.type.unit.text if fact else None, unit),
            )
    if parts and parts[0].name == SIZE and not parts[0].table.lacks_rows:
        _refuse_unknown_sizes(derives, parts[0], problems)


def _advice(name: str, unit: str | None, wanted: str) -> str:
    advice = f"Add or correct the rule 'derive: {name}'."
    if wanted == "Nm" and unit and unit.endswith("/rpm"):
        return (
            f"{advice} Multiply a power per speed by 9550 [Nm*rpm/kW], also if it is per 100 rpm."
        )
    return advice


def _refuse_unknown_sizes(derives: Sequence[Derive], size: Part, problems: Problems) -> None:
    sizes = [size.name_of(row) for row in size.table.rows]
    blamed = set()
    for cell in (cell for rule in derives if rule.name == PRELIMINARY for cell in rule.body.cells):
        if isinstance(cell.value, str) and cell.value not in sizes and cell.value not in blamed:
            blamed.add(cell.value)
            message = f"{size.table.file} has no size '{cell.value}'"
            problems.error(
                "unknown-row", cell.citation.at, message, did_you_mean(cell.value, sizes)
            )


def torque_first(checks: list[Check], at: Place) -> list[Check]:
    """The checks, starting with the one that keeps the required torque within the rated."""
    for check in checks:
        for demand, sign, limit in () if check.when else check.require.inequalities:
            if sign.startswith("<") and REQUIRED in demand.needs and RATED in limit.needs:
                return [check, *(other for other in checks if other is not check)]
    turned = (check for check in checks if {REQUIRED, RATED} <= set(check.require.needs))
    raise mistake(
        "missing-rule",
        next((check.require.text.at for check in turned), at),
        "no check always keeps the required torque within the rated torque",
        f"Add a check with 'require: {REQUIRED} <= {RATED}' and no 'when'.",
    )
