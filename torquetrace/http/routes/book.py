"""What the rule book being served offers. Nothing here changes it."""

from typing import Annotated

from fastapi import APIRouter, Path, Query, Request, Response

from engine.errors import InputError
from torquetrace.app import look_up, look_up_rules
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


@router.get("/inputs", response_model=Inputs)
def list_inputs(request: Request) -> Response:
    """Everything that a duty may hold, with units, choices and what is assumed."""
    return reply(look_up.list_inputs(caller_of(request).book))
