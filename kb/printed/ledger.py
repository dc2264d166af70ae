"""One folder's departures from the print, each with what its record says of who made it."""

import hashlib
import re
from typing import NamedTuple

from kb.facts import Departure
from kb.printed.record import Record
from kb.prose import capitalised, with_full_stop

UNRECORDED = "This change is unrecorded: no publication says who made it, when or why."


class Stated(NamedTuple):
    """A value as a file writes it, with what the file says of its basis."""

    words: str
    # what is compared: equal for two spellings of one value
    meaning: object
    basis: str = ""
    printed: str = ""
    reason: str = ""

    def departs_from(self, recorded: "Stated") -> bool:
        """Also where it only claims more of the maker than the record does."""
        claims_print = self.basis in ("", "catalogue", "corrected")
        claims = [(one.basis or "catalogue", one.printed) for one in (self, recorded)]
        return self.meaning != recorded.meaning or (claims_print and claims[0] != claims[1])


class Ledger:
    """Makes the departures of one folder, and keeps them for the publication that signs them."""

    def __init__(self, record: Record) -> None:
        self._signed = {digest: change for change in record.changes for digest in change.of}
        self.departures: dict[str, Departure] = {}

    def note(self, subject: str, now: Stated | None, was: Stated | None) -> Departure:
        """A signature holds for the subject and the new meaning, so both are a stored format."""
        digest = hashlib.sha256(repr((subject, now and now.meaning)).encode()).hexdigest()[:12]
        verb = "Changed" if now and was else "Added" if now else "Removed"
        signed = self._signed.get(digest)
        account = f"{verb} by {signed.by} on {signed.on}: {signed.why}" if signed else UNRECORDED
        is_print = was is not None and was.basis not in ("house", "assumed")
        sentences = [
            now.reason if now and not (was and was.reason == now.reason) else "",
            f"It was {was.words}" if now and was and not is_print else "",
            account,
        ]
        name = re.sub(r"^derive | when .*?(?=, |$)|\.csv(?=,)", "", subject).replace("_", " ")
        how = f"{was.words} → {now.words}" if now and was else verb.lower()
        self.departures[digest] = Departure(
            f"{capitalised(name)}: {how}",
            "assumed" if was and was.basis == "assumed" else "house",
            (was.printed or was.words) if was and is_print else "",
            " ".join(with_full_stop(text) for text in sentences if text),
        )
        return self.departures[digest]
