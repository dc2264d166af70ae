"""The tool `describe_catalogues`."""

from engine.duty import find_catalogue
from torquetrace.http.bodies import Body
from torquetrace.http.replies.book import Catalogue, Catalogues
from torquetrace.listings import describe_catalogue
from torquetrace.mcp.length import BLANK, Kind, Line, counted, fitted
from torquetrace.mcp.tool import Answer, Call, OneCatalogue, Tool


class Which(Body):
    catalogue: OneCatalogue = ""


def _run(call: Call, which: Which) -> Answer:
    book = call.book
    chosen = list(book.catalogues.values())
    if which.catalogue:
        chosen = [find_catalogue(book, which.catalogue, "catalogue")]
    described = [Catalogue.model_validate(describe_catalogue(catalogue)) for catalogue in chosen]
    lines = [Line(f"The rule book has {counted(len(book.catalogues), 'catalogue')}.")]
    for item in described:
        title = f"{item.name} by {item.maker} [{item.id}]: {item.title}. {item.about}"
        lines += [
            BLANK,
            Line(title.strip(), Kind.VERDICT),
            Line(f"  Sizes, smallest first: {', '.join(item.sizes)}", Kind.LISTED),
            Line(f"  Checks: {', '.join(item.checks).lower()}", Kind.LISTED),
        ]
        if which.catalogue:
            lines.append(Line(f"  Inputs that count: {', '.join(item.inputs)}", Kind.LISTED))
            lines.append(Line(f"  May be overridden: {', '.join(item.overridable)}", Kind.LISTED))
    content = Catalogues(rules_version=book.version, catalogues=described)
    return Answer(fitted(lines, "Ask for one catalogue."), content)


TOOL = Tool(
    "describe_catalogues",
    "Describe the catalogues",
    "The makers' catalogues that can be selected from: what each coupling is, its method, sizes "
    "and checks. For one catalogue, also the inputs that count and what may be overridden.",
    Which,
    Catalogues,
    _run,
)
