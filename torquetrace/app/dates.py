"""The rules that were, or will be, in force on a day."""

from contextlib import suppress
from datetime import date, datetime

from engine.decision import AsOf, Engine
from engine.duty import printable
from engine.errors import InputError
from torquetrace.app.application import Caller
from torquetrace.base.errors import NotFoundError
from torquetrace.log.timeline import Timeline, today


def read_date(field: str, given: object) -> date:
    if isinstance(given, date):
        return given.date() if isinstance(given, datetime) else given
    try:
        return date.fromisoformat(str(given).strip())
    except ValueError:
        raise InputError({field: f"'{printable(given)}' is not a date like 2026-03-31"}) from None


def rules_as_of(caller: Caller, given: str | date | None) -> tuple[Engine, AsOf | None]:
    """Today's rules, unless the log has others in force at the end of that day."""
    if given in (None, ""):
        return caller.engine, None
    day, own, timeline = read_date("as_of", given), caller.book.version, Timeline()
    with suppress(NotFoundError):
        timeline = caller.log.timeline()
    version = timeline.version_on(day)
    # Edits made in the folder are in no publication. They hold from now until the next.
    is_edited = day >= today() and version == timeline.version_on(today())
    if version is None or version == own or (is_edited and not timeline.knows(own)):
        return caller.engine, AsOf(day.isoformat(), own)
    return caller.log.engine_for(version), AsOf(day.isoformat(), own)
