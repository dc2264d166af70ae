"""What the rule book being served offers. Nothing here changes it."""

from typing import Annotated

from fastapi import APIRouter, Path, Query, Request, Response

from engine.duty import read_units
from engine.errors import InputError
from explain.blocks import as_text
from kb.unit_systems import Units
from torquetrace.app import look_up, look_up_excerpts, look_up_rules
from torquetrace.app.excerpts.content import LookedUp, content_of
from torquetrace.app.excerpts.wording import blocks_of
from torquetrace.app.look_up import Catalogues, FoundMachines, Inputs, OfBook
from torquetrace.app.look_up_rules import Rules
from torquetrace.http.routes.conventions import Limit, problems, reply
from torquetrace.serving.caller import caller_of
from torquetrace.serving.problems import Problem
from torquetrace.serving.settings import LONGEST_LIST

router = APIRouter(tags=["Rule book"])


class Machines(OfBook, FoundMachines):
    """One page of the machines that were found."""

    total: int


class LookedUpInWords(LookedUp):
    """What was found, best first; and the same as plain text."""

    text: str


@router.get("/machines", response_model=Machines)
def find_machines(
    request: Request,
    words: Annotated[str, Query(description="Plain words. If left out, every machine.")] = "",
    limit: Limit = LONGEST_LIST,
    offset: Annotated[int, Query(ge=0, description="How many to skip.")] = 0,
) -> Response:
    """Search the driven machines."""
    book = caller_of(request).book
    found = look_up.find_machines(book, words)
    page = {"total": len(found["machines"]), "machines": found["machines"][offset : offset + limit]}
    return reply({"rules_version": book.version, **found, **page})


@router.get("/catalogues", response_model=Catalogues)
def list_catalogues(request: Request) -> Response:
    """The catalogues, with their sizes, inputs and checks."""
    return reply(look_up.list_catalogues(caller_of(request).book))


@router.get("/catalogues/{catalogue}/rules", response_model=Rules, responses=problems(404))
def list_rules(request: Request, name: Annotated[str, Path(alias="catalogue")]) -> Response:
    """One catalogue's rules and part tables, each with its source, file and line."""
    try:
        return reply(look_up_rules.list_rules(caller_of(request).book, name))
    except InputError as error:
        raise Problem(404, str(error), error.problems) from None


@router.get("/look-up", response_model=LookedUpInWords)
def look_something_up(
    request: Request,
    catalogue: Annotated[str, Query(description="An id, or `common`. Alone: its method.")] = "",
    size: Annotated[str, Query(description="Its data sheet, or its rows of the table.")] = "",
    table: Annotated[str, Query(description="A title, printed heading, file or symbol.")] = "",
    words: Annotated[str, Query(description="A term or a question; or the table's rows.")] = "",
    units: Annotated[Units, Query(description="For `text`. The figures stay as kept.")] = "si",
) -> Response:
    """A size's data sheet, a table, a method or a term, with sources. It needs no duty."""
    book = caller_of(request).book
    answer = look_up_excerpts.look_up(book, look_up_excerpts.Query(catalogue, size, table, words))
    text = as_text(blocks_of(answer, book, read_units(units)))
    return reply({**content_of(answer, book), "text": text})


@router.get("/inputs", response_model=Inputs)
def list_inputs(request: Request) -> Response:
    """Everything that a duty may hold, with units, choices and what is assumed."""
    return reply(look_up.list_inputs(caller_of(request).book))
