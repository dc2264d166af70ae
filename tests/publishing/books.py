"""Changing two of HRC's factors, by hand and in the pages, and reading them back."""

import re
from datetime import timedelta

from kb.loader import load_book
from tests.web.visitors import FACTOR
from torquetrace.log.timeline import today

FILE, TABLE = "hrc/factors.yaml", "hrc/operating_factor"
# the operating factors for load classes M and S, as printed
PRINTED = 1.75, 2.5
_CELLS = {"M": FACTOR, "S": "motor or turbine, Load class S"}
_ROW = re.compile(r"(M: )([\d.]+)(, +S: )([\d.]+)")
DUTY = {"torque": "100", "speed": "1500", "load_class": "M"}


def day(ahead):
    return (today() + timedelta(days=ahead)).isoformat()


def factors_of(files):
    found = _ROW.search(files[FILE])
    return float(found[2]), float(found[4])


def in_folder(folder):
    """As the bytes on the disk have it, whatever a journal says."""
    return factors_of({FILE: (folder / FILE).read_text("utf-8")})


def served(site):
    site.service.rules.refresh()
    return factors_of(site.service.rules.engine.book.files)


def on_day(site, ahead):
    log = site.service.log
    version = log.timeline().version_on(today() + timedelta(days=ahead))
    return factors_of(load_book(log.rule_files(version)).files)


def edit_by_hand(folder, **factors):
    def changed(row):
        return f"{row[1]}{factors.get('M', row[2])}{row[3]}{factors.get('S', row[4])}"

    (folder / FILE).write_text(_ROW.sub(changed, (folder / FILE).read_text("utf-8"), 1), "utf-8")


def publish(visitor, reason="A change", start="", **factors):
    visitor.edit(TABLE, {_CELLS[name]: str(value) for name, value in factors.items()})
    return visitor.publish(reason, **{"from": start})


def act(visitor, page, action, **fields):
    """Sends the form of a page whose address ends in `action`."""
    (address,) = (address for address in page.forms if address.endswith(action))
    return visitor.send(page, address, fields)
