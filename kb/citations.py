"""Reading where a value comes from, and refusing one that does not say."""

from kb.diagnostics import Place, mistake
from kb.facts import Citation
from kb.schema import Cited


def cite(spec: Cited, at: Place, parent: Citation | None = None) -> Citation:
    """The spec's own citation; what it leaves out comes from the enclosing rule or `use`."""
    parent = parent or Citation(at, "")
    own_basis = spec.basis is not None
    return checked(
        Citation(
            at,
            str(spec.source or parent.source),
            spec.basis or parent.basis,
            str(spec.reason or ("" if own_basis else parent.reason)),
            str(spec.printed or ("" if own_basis else parent.printed)),
            str(spec.oddity or parent.oddity),
        )
    )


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
    if (citation.basis == "corrected") != bool(citation.printed):
        raise mistake(
            "missing-printed",
            citation.at,
            "'basis: corrected' and 'printed' go together",
            "Give both, with what the catalogue prints, or neither.",
        )
    return citation
