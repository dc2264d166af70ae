"""Loads and limits that a catalogue holds against no rating, so that it can only refer them."""

from kb.book import Catalogue
from kb.diagnostics import Problems


def warn_of_demands(catalogue: Catalogue, problems: Problems) -> None:
    for name in catalogue.unrated:
        if name not in catalogue.refers:
            problems.warn(
                "unchecked-demand",
                catalogue.at,
                f"no check uses '{name}', so a duty that states it gets 'refer'",
                "Add a check. If no rating is printed, list it under the catalogue's 'refers'.",
            )
