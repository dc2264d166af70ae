"""The tool `find_machine`."""

from pydantic import BaseModel, Field

from explain.steps import show
from torquetrace.http.bodies import Body
from torquetrace.listings import MACHINE, find_machines
from torquetrace.log.chain import Json
from torquetrace.mcp.length import BLANK, Kind, Line, counted, fitted
from torquetrace.mcp.relay import MOST_CHOICES
from torquetrace.mcp.tool import Answer, Call, Tool


class Search(Body):
    words: str = Field(description="The driven machine or its industry, in a few words.")


class Machine(BaseModel):
    id: str
    label: str


class Machines(BaseModel):
    summary: str
    suggested: bool = Field(description="Nothing fits the words; these only come near.")
    total: int
    machines: list[Machine]


def _run(call: Call, search: Search) -> Answer:
    found = find_machines(call.book, search.words)
    total = len(found["machines"])
    machines = [Machine(id=m["id"], label=_label(m)) for m in found["machines"][:MOST_CHOICES]]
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
    lines = [Line(summary), *(Line(f"- {m.label} [{m.id}]", Kind.LISTED) for m in machines)]
    if machines:
        lines += [BLANK, Line(f"Pass the id in brackets as the input {MACHINE}.")]
    content = Machines(
        summary=summary, suggested=found["suggested"], total=total, machines=machines
    )
    return Answer(fitted(lines, "More words narrow the search."), content)


def _label(machine: Json) -> str:
    told = [f"{name.replace('_', ' ')} {show(v)}" for name, v in machine["properties"].items()]
    told += [f"only in the catalogue {machine['catalogue']}"] if machine["catalogue"] else []
    label = f"{machine['industry']}: {machine['name']}"
    return f"{label} ({', '.join(told)})" if told else label


TOOL = Tool(
    "find_machine",
    "Find a driven machine",
    "Search the makers' lists of driven machines. Useful when the user is unsure what to call "
    "theirs; select_coupling also takes plain words, and asks if they are ambiguous.",
    Search,
    Machines,
    _run,
)
