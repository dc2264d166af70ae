"""Loads and limits that a catalogue holds against no rating, so that it can only refer them."""

from kb.book import Catalogue
from kb.diagnostics import Problems


def warn_of_demands(catalogue: Catalogue, problems: Problems) -> None:
    if names := ", ".join(f"'{n}'" for n in catalogue.unrated if n not in catalogue.refers):
        problems.warn(
            "unchecked-demand",
            catalogue.at,
            f"a duty gets 'refer' if it states what no check uses: {names}",
            "Add a check. If no rating is printed, list it under the catalogue's 'refers'.",
        )
