"""The tool `find_machine`."""

from typing import Annotated

from pydantic import Field
from typing_extensions import TypedDict

from engine.record.terms import about
from explain.words import show
from kb.book import MACHINE
from kb.prose import counted
from torquetrace.app.application import Caller
from torquetrace.app.look_up import Machine, find_machines
from torquetrace.mcp.length import BLANK, Kind, Line, fitted
from torquetrace.mcp.relay import MOST_CHOICES
from torquetrace.mcp.tool import Reply, Tool
from torquetrace.serving.bodies import Body


class Search(Body):
    words: str = Field(description="The driven machine or its industry, in a few words.")


class Listed(TypedDict):
    id: str
    label: str


class Machines(TypedDict):
    summary: str
    suggested: Annotated[bool, about("Nothing fits the words; these only come near.")]
    total: int
    machines: list[Listed]


def _run(caller: Caller, search: Search) -> Reply:
    found = find_machines(caller.book, search.words)
    total = len(found["machines"])
    machines = [Listed(id=m["id"], label=_label(m)) for m in found["machines"][:MOST_CHOICES]]
    words = " ".join(search.words.split())
    if not total:
        summary = f"No listed machine fits '{words}'. Try other words, or call select_coupling "
        summary += "with these: it then asks what it needs."
    elif found["suggested"]:
        summary = f"No listed machine fits '{words}'. These come near in spelling only; use one "
        summary += "only if the user confirms it."
    else:
        summary = f"Found {counted(total, 'machine')}" + (f" for '{words}'." if words else ".")
        summary += " Let the user choose." if total > 1 else ""
    if total > len(machines):
        summary += f" The first {len(machines)} are listed; more words narrow the search."
    lines = [Line(summary), *(Line(f"- {m['label']} [{m['id']}]", Kind.LISTED) for m in machines)]
    if machines:
        lines += [BLANK, Line(f"Pass the id in brackets as the input {MACHINE}.")]
    content = Machines(
        summary=summary, suggested=found["suggested"], total=total, machines=machines
    )
    return Reply(fitted(lines, "More words narrow the search."), content)


def _label(machine: Machine) -> str:
    told = [f"{name.replace('_', ' ')} {show(v)}" for name, v in machine["properties"].items()]
    told += [f"only in the catalogue {machine['catalogue']}"] if machine["catalogue"] else []
    label = f"{machine['industry']}: {machine['name']}"
    return f"{label} ({', '.join(told)})" if told else label


TOOL = Tool(
    "Find a driven machine",
    "Search the makers' lists of driven machines. Useful when the user is unsure what to call "
    "theirs; select_coupling also takes plain words, and asks if they are ambiguous.",
    Search,
    Machines,
    _run,
)
