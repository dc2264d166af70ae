"""What a tool is made of. Each has its own module under `tools`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

from pydantic import BaseModel, Field

from kb.book import RuleBook
from torquetrace.application import Application
from torquetrace.http.bodies import Body
from torquetrace.log.chain import Json
from torquetrace.tokens import Principal

DecisionId = Annotated[str, Field(description="From select_coupling.")]
OneCatalogue = Annotated[str, Field(description="A catalogue's id, to hear of that one only.")]


class Call(NamedTuple):
    application: Application
    caller: Principal
    book: RuleBook

    def decision(self, decision_id: str) -> Json:
        return self.application.log.decision(decision_id, self.caller.confined_to)


class Answer(NamedTuple):
    """Clients show the model one or the other, so each must stand alone."""

    text: str
    content: BaseModel


@dataclass(frozen=True)
class Tool:
    name: str
    title: str
    description: str
    arguments: type[Body]
    result: type[BaseModel]
    run: Callable[[Call, Any], Answer]
    records: bool = False
    # the schemas of those arguments that depend on the rule book
    from_book: Callable[[RuleBook], Json] = lambda _: {}
