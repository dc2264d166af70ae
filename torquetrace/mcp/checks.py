"""A size's checks, as the tools that explain a size tell them."""

from pydantic import BaseModel, Field

from explain.steps import shown_margin
from explain.why import place_of
from torquetrace.log.chain import Json
from torquetrace.mcp.length import Kind, Line
from torquetrace.mcp.relay import provenance

_VERDICTS = {
    "pass": "passes",
    "fail": "FAILS",
    "refer": "is for the maker to say",
    "open": "waits for an input",
    "not_checked": "was not checked",
}


class Check(BaseModel):
    verdict: str = Field(description="pass, fail, refer, open or not_checked")
    text: str
    citation: str


def check_of(check: Json) -> Check:
    figures = check["shown"] or ""
    if check["verdict"] == "pass" and check["margin"] is not None:
        figures += f", {shown_margin(check['margin'], check['unit'] or '')} to spare"
    told = "; ".join(filter(None, (figures, (check["detail"] or "").rstrip("."))))
    return Check(
        verdict=check["verdict"],
        text=f"{check['label']} {_VERDICTS[check['verdict']]}{': ' if told else ''}{told}.",
        citation=provenance(check["basis"], check["source"], place_of(check)).strip(" []"),
    )


def check_line(check: Check) -> Line:
    kind = Kind.WORKING if check.verdict == "pass" else Kind.CAVEAT
    return Line(f"- {check.text} [{check.citation}]", kind)
