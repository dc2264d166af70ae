"""One catalogue's answer to a duty."""

from typing import Annotated, NotRequired

from typing_extensions import TypedDict

from engine.record.derivation import Derivation
from engine.record.terms import Choice, Placed, Status, Value, Verdict, about
from kb.facts import Basis

# How the names of the company's own compared figures start.
COMPANY = "company."


class Factor(Placed):
    """A step on the way to the service factor."""

    name: Annotated[str, about("The fact's name in the rules.")]
    label: Annotated[str, about("Its name in words.")]
    value: Annotated[Value, about("A number, or a word such as a load class.")]
    basis: Annotated[Basis, about("Where the value comes from.")]
    rule: Annotated[str, about("The id of the rule that gave it, if any.")]
    source: Annotated[str, about("The heading of the printed table or passage.")]
    reason: Annotated[str, about("Why, for a correction, a house rule or an override.")]
    printed: Annotated[str, about("The printed value, where this differs from it.")]


class Assumption(TypedDict):
    """A default, or the heaviest case, that stood in for an input."""

    name: Annotated[str, about("The input or fact.")]
    value: Annotated[Value, about("What was assumed.")]
    text: Annotated[str, about("Both in words.")]


class OfferedChoice(Choice):
    """A possible answer to a question."""

    sizes: NotRequired[Annotated[dict[str, str | None], about("What it gives, by catalogue.")]]


class Question(TypedDict):
    """What must be answered before there is a size."""

    input: Annotated[str, about("The duty input that takes the answer.")]
    question: Annotated[str, about("To put to the user.")]
    why: Annotated[str, about("Why it is asked.")]
    unit: Annotated[str, about("Of a bare number.")]
    choices: Annotated[list[OfferedChoice], about("Empty if any value will do.")]
    instead: Annotated[list[str], about("Other inputs that would do.")]


class Preliminary(TypedDict):
    """What the maker's own motor table suggests."""

    size: Annotated[str, about("The size that it lists.")]
    reason: Annotated[str, about("Whether the answer agrees, and why not.")]


class ComparedFigure(TypedDict):
    """A figure of the selected build that catalogues are compared by."""

    name: Annotated[str, about("The same in every catalogue.")]
    label: Annotated[str, about("Its name in words.")]
    value: Annotated[Value, about("In `unit`.")]
    unit: Annotated[str, about("Empty for a plain number.")]


class DataSheetRow(TypedDict):
    """The table row of one part of the selected build."""

    part: Annotated[str, about("The part's name in the rules.")]
    label: Annotated[str, about("Its name in words.")]
    name: Annotated[str, about("What the catalogue calls this row.")]
    source: Annotated[str, about("The heading of the printed table.")]
    file: Annotated[str, about("A file of the rule book.")]
    line: Annotated[int, about("The row's line.")]
    values: Annotated[dict[str, Value], about("By column.")]
    units: Annotated[dict[str, str], about("By column, for those that have one.")]


class JudgedCheck(TypedDict):
    """One check of a judged size."""

    name: Annotated[str, about("Its name in the rules.")]
    label: Annotated[str, about("Its name in words.")]
    verdict: Annotated[Verdict, about("`open` waits for an answer, and `refer` for the maker.")]
    demand: Annotated[float | None, about("Null unless numbers are compared.")]
    limit: Annotated[float | None, about("The nearer one, if there are two.")]
    margin: Annotated[float | None, about("What is left before the limit; negative past it.")]
    unit: Annotated[str, about("Of the three figures.")]
    text: Annotated[str, about("What is wrong; empty for a pass.")]


class Judgement(TypedDict):
    """How a size that was named came out."""

    size: Annotated[str, about("The size that was judged.")]
    smallest_size: Annotated[str | None, about("The smallest size that passes.")]
    too_small: Annotated[bool, about("It fails on torque, or only a larger size passes.")]
    checks: Annotated[list[JudgedCheck], about("Every check that was made.")]


class OfCatalogue(TypedDict):
    """Whose answer it is."""

    catalogue: Annotated[str, about("The catalogue's id.")]
    name: Annotated[str, about("The catalogue's name.")]


class Outcome(TypedDict):
    """A size, or what there is instead."""

    status: Annotated[Status, about("`refer`: the catalogue does not say; ask the maker.")]
    size: Annotated[str | None, about("Null unless selected.")]


class Answer(Outcome):
    """An outcome with its main figures, which are null where they were not derived."""

    service_factor: Annotated[float | None, about("All factors together.")]
    required_torque: Annotated[float | None, about("In Nm.")]
    rated_torque: Annotated[float | None, about("Of the selected build, in Nm.")]
    order_code: Annotated[str, about("Empty unless selected.")]
    reason: Annotated[str, about("Why this is the answer.")]


class Result(OfCatalogue, Answer):
    """One catalogue's answer. No figure is rounded."""

    maker: Annotated[str, about("Who publishes the catalogue.")]
    edition: NotRequired[Annotated[str | None, about("The one cited; null if none is printed.")]]
    nearest_size: Annotated[str | None, about("The nearest miss. It is not a selection.")]
    decided_by: Annotated[str | None, about("The check that blocks, or fails one size down.")]
    build: Annotated[dict[str, str], about("The chosen parts, such as each hub.")]
    nominal_torque: Annotated[float | None, about("Before any factor, in Nm.")]
    use: Annotated[float | None, about("Required over rated torque.")]
    factors: Annotated[list[Factor], about("In working order.")]
    assumptions: Annotated[list[Assumption], about("What stood in for missing inputs.")]
    notes: Annotated[list[str], about("Corrections, house rules, edges and the maker's advice.")]
    questions: Annotated[list[Question], about("Empty once there is a size, or none fits.")]
    not_checked: Annotated[list[str], about("What lacked an input, or a printed figure.")]
    rests_on: Annotated[list[Basis], about("Where it departs from the printed catalogue.")]
    preliminary: Annotated[Preliminary | None, about("Null if no motor table has this duty.")]
    compared: Annotated[list[ComparedFigure], about("For setting catalogues side by side.")]
    data_sheet: Annotated[list[DataSheetRow], about("The selected build's table rows.")]
    units: NotRequired[Annotated[str, about("Those of its words, if not 'si'. Figures are in SI.")]]
    judged: NotRequired[Annotated[Judgement, about("Only where one size was named.")]]
    derivation: NotRequired[Annotated[Derivation, about("Only where it is asked for.")]]
