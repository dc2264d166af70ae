"""The tool `describe_catalogues`."""

from kb.prose import counted
from torquetrace.app.application import Caller
from torquetrace.app.excerpts.traits import traits_of_range
from torquetrace.app.look_up import Catalogues, list_catalogues
from torquetrace.mcp.length import BLANK, Kind, Line, fitted
from torquetrace.mcp.tool import Reply, Tool
from torquetrace.serving.bodies import Body


class Which(Body):
    catalogue: str = ""


def _run(caller: Caller, which: Which) -> Reply:
    book, content = caller.book, list_catalogues(caller.book, which.catalogue)
    lines = [Line(f"The rule book has {counted(len(book.catalogues), 'catalogue')}.")]
    for item in content["catalogues"]:
        title = (
            f"{item['name']} by {item['maker']} [{item['id']}]: {item['title']}. {item['about']}"
        )
        lines += [
            BLANK,
            Line(title.strip(), Kind.VERDICT),
            Line(f"  Sizes, smallest first: {', '.join(item['sizes'])}", Kind.LISTED),
            Line(f"  Checks: {', '.join(item['checks']).lower()}", Kind.LISTED),
        ]
        traits = traits_of_range(book, book.catalogues[item["id"]]).rows
        lines += [Line(f"  {t.name}: {t.cells[1].text} [{t.source}]", Kind.WORKING) for t in traits]
        if which.catalogue:
            lines.append(Line(f"  Inputs that count: {', '.join(item['inputs'])}", Kind.LISTED))
            lines.append(
                Line(f"  May be overridden: {', '.join(item['overridable'])}", Kind.LISTED)
            )
    return Reply(fitted(lines, "Ask for one catalogue."), content)


TOOL = Tool(
    "Describe the catalogues",
    "The makers' catalogues that can be selected from: what sets each apart, its method, sizes "
    "and checks. For one catalogue, also the inputs that count and what may be overridden.",
    Which,
    Catalogues,
    _run,
)
