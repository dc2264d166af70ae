"""Reading where a value comes from, and refusing one that does not say."""

import re
from collections.abc import Mapping

from kb.diagnostics import Place, mistake
from kb.facts import Citation, Departure
from kb.schema import Cited


def cite(
    spec: Cited, at: Place, parent: Citation | None, departures: Mapping[Place, Departure]
) -> Citation:
    """The spec's own citation; what it leaves out comes from the enclosing rule or `use`.

    What departs from the record of the print is a house rule, whatever the spec says.
    """
    parent = parent or Citation(at, "")
    has_basis = spec.basis is not None
    citation = Citation(
        at,
        paged(spec.source or parent.source, spec.page or ""),
        spec.basis or parent.basis,
        str(spec.reason or ("" if has_basis else parent.reason)),
        str(spec.printed or ("" if has_basis else parent.printed)),
        str(spec.oddity or parent.oddity),
    )
    if parent.edited:
        citation = parent._replace(at=at, source=citation.source, oddity=citation.oddity)
    else:
        checked(citation)
    return departures[at].applied_to(citation) if at in departures else citation


def paged(source: str, page: str) -> str:
    return f"{re.sub(', page [^,]*$', '', source)}, page {page}" if source and page else str(source)


def checked(citation: Citation) -> Citation:
    if citation.basis != "catalogue" and not citation.reason:
        raise mistake(
            "missing-reason",
            citation.at,
            f"the basis is '{citation.basis}', but no reason is given",
            "Add a 'reason' that an auditor can follow.",
        )
    if citation.basis in ("catalogue", "corrected") and not citation.source:
        raise mistake(
            "missing-source",
            citation.at,
            "this has no source",
            "Add 'source:' with the catalogue's table heading, or 'basis: house' and a reason.",
        )
    if citation.basis != "house" and (citation.basis == "corrected") != bool(citation.printed):
        raise mistake(
            "missing-printed",
            citation.at,
            "'basis: corrected' and 'printed' go together",
            "Give both, with what the catalogue prints, or neither.",
        )
    return citation
