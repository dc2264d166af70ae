"""What a tool is made of. Each has its own module under `tools`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from kb.book import RuleBook
from torquetrace.app.application import Caller
from torquetrace.base.json_data import Json
from torquetrace.serving.bodies import Body

DecisionId = Annotated[str, Field(description="From select_coupling.")]
OneCatalogue = Annotated[str, Field(description="A catalogue's id, to hear of that one only.")]


class Reply(NamedTuple):
    """A tool's answer. Clients show the model the text or the content, so each must stand alone."""

    text: str
    content: Mapping[str, object]


@dataclass(frozen=True)
class Tool:
    """One MCP tool: how it is described, and what it does."""

    title: str
    description: str
    arguments: type[Body]
    # a TypedDict
    result: type
    run: Callable[[Caller, Any], Reply]
    records: bool = False
    # the schemas of those arguments that depend on the rule book
    from_book: Callable[[RuleBook], Json] = lambda _: {}
