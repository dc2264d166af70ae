"""The form that asks for a duty, and the machine search behind it."""

from fastapi import APIRouter, Response
from starlette.responses import JSONResponse

from engine.errors import InputError
from torquetrace.http.problems import Problem
from torquetrace.listings import find_machines
from torquetrace.web.duty_form import DutyForm, printed_examples
from torquetrace.web.rendering import HEADERS
from torquetrace.web.visit import Selecting, Visit, redirect

MOST_SUGGESTIONS = 30

router = APIRouter()


@router.get("/")
def duty_form(visit: Selecting) -> Response:
    book = visit.service.rules.engine.book
    form = DutyForm.as_sent(book, visit.query)
    if name := visit.query.get("example"):
        if name not in printed_examples(book):
            raise Problem(404, "today's rules have no such example")
        form = DutyForm.of_case(book, printed_examples(book)[name])
    elif earlier := visit.query.get("from"):
        typed = form.duty
        form = DutyForm.of_decision(book, visit.decision(earlier))
        form.duty |= typed
    # Leaving out a demand without a word could give too small a size.
    gone = [name for name, value in form.duty.items() if value and name not in book.inputs]
    form.errors = dict.fromkeys(gone, "today's rules have no such input, so it is left out")
    return _form_page(visit, form)


@router.post("/")
def select(visit: Selecting) -> Response:
    form = DutyForm.as_sent(visit.service.rules.engine.book, visit.form)
    try:
        if not any(form.duty.values()):
            raise InputError({"duty": "describe the drive first, or take a printed example"})
        record = visit.service.application.select(
            form.duty,
            form.catalogues,
            form.checked_overrides(),
            form.reason,
            user=visit.user.name,
            reference=form.reference,
            **form.options,
        )
    except InputError as error:
        form.errors = error.problems
        return _form_page(visit, form, 422)
    visit.request.state.decision = record["id"]
    return redirect(f"/decisions/{record['id']}")


def _form_page(visit: Visit, form: DutyForm, status: int = 200) -> Response:
    return visit.page("select", status, form=form, examples=printed_examples(form.book))


@router.get("/machines")
def machines(visit: Selecting, words: str = "") -> Response:
    try:
        found = find_machines(visit.service.rules.engine.book, words, as_typed=True)["machines"]
    except InputError:
        found = []
    return JSONResponse(found[:MOST_SUGGESTIONS], headers=HEADERS)
