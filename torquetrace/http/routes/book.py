"""What the rule book being served offers. Nothing here changes it."""

from typing import Annotated

from fastapi import APIRouter, Path, Query, Request, Response

from engine.duty import find_catalogue
from engine.errors import InputError
from kb.book import RuleBook
from torquetrace import listings
from torquetrace.http.problems import Problem
from torquetrace.http.replies.book import Catalogues, Inputs, Machines, Rules
from torquetrace.http.routes.conventions import Limit, problems, reply
from torquetrace.http.service import service_of
from torquetrace.http.settings import LONGEST_LIST
from torquetrace.rule_listing import describe_rules

router = APIRouter(tags=["Rule book"])


def _book(request: Request) -> RuleBook:
    return service_of(request).rules.engine.book


@router.get("/machines", response_model=Machines)
def find_machines(
    request: Request,
    words: Annotated[str, Query(description="Plain words. If left out, every machine.")] = "",
    limit: Limit = LONGEST_LIST,
    offset: Annotated[int, Query(ge=0, description="How many to skip.")] = 0,
) -> Response:
    """Search the driven machines."""
    book = _book(request)
    found = listings.find_machines(book, words)
    page = {"total": len(found["machines"]), "machines": found["machines"][offset : offset + limit]}
    return reply({"rules_version": book.version} | found | page)


@router.get("/catalogues", response_model=Catalogues)
def list_catalogues(request: Request) -> Response:
    """The catalogues, with their sizes, inputs and checks."""
    book = _book(request)
    described = [listings.describe_catalogue(catalogue) for catalogue in book.catalogues.values()]
    return reply({"rules_version": book.version, "catalogues": described})


@router.get("/catalogues/{catalogue}/rules", response_model=Rules, responses=problems(404))
def list_rules(request: Request, name: Annotated[str, Path(alias="catalogue")]) -> Response:
    """One catalogue's rules and part tables, each with its source, file and line."""
    book = _book(request)
    try:
        catalogue = find_catalogue(book, name, "catalogue")
    except InputError as error:
        raise Problem(404, str(error), error.problems) from None
    return reply({"rules_version": book.version} | describe_rules(catalogue))


@router.get("/inputs", response_model=Inputs)
def list_inputs(request: Request) -> Response:
    """Everything that a duty may hold, with units, choices and what is assumed."""
    book = _book(request)
    described = [listings.describe_input(declared) for declared in book.inputs.values()]
    return reply({"rules_version": book.version, "inputs": described})
