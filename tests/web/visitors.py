"""The pages without a browser: a visitor who reads them and sends their forms as they stand."""

import shutil
from html.parser import HTMLParser
from pathlib import Path

from starlette.testclient import TestClient

from torquetrace.server.app import create_app
from torquetrace.serving.settings import Settings

RULES = Path(__file__).parents[2] / "rules"
# HRC's printed example: 286.5 Nm × 1.75 × 1.5 = 752 Nm, so size 180, which is rated 950 Nm.
EXAMPLE = {"power": "45 kW", "speed": "1500", "machine": "mixer", "ambient": "50"}
FACTOR = "motor or turbine, Load class M"
_CASES = """format: 1
cases:
  - case: Printed example
    duty: {power: 45 kW, speed: 1500, machine: mixer, ambient: 50}
    expect: {size: 180}
"""


def small_book(parent):
    """One real catalogue with one case, so that checking a draft is quick."""
    folder = parent / "rules"
    for name in ("common", "hrc"):
        shutil.copytree(RULES / name, folder / name, ignore=shutil.ignore_patterns("cases*"))
    (folder / "hrc/cases.yaml").write_text(_CASES, encoding="utf-8")
    return folder


class Page(HTMLParser):
    def __init__(self, response):
        super().__init__()
        self.response, self.status, self.url = response, response.status_code, response.url
        self.tags, self.forms, self.names, self.marked = [], {}, {}, []
        self._words, self._form, self._open, self._marking = [], {}, None, False
        self.feed(response.text)
        self.text = " ".join("".join(self._words).split())

    def handle_starttag(self, tag, pairs):
        attributes = dict(pairs)
        self.tags.append((tag, attributes))
        name = attributes.get("name")
        if name and "aria-label" in attributes:
            self.names[attributes["aria-label"]] = name
        if tag == "form":
            self._form = {}
            if attributes.get("method") == "post":
                self.forms[attributes["action"].partition("#")[0]] = self._form
        elif tag in ("select", "textarea"):
            self._open = tag, name
            self._form[name] = ""
        elif tag == "option" and "selected" in attributes:
            self._form[self._open[1]] = attributes.get("value")
        elif tag == "input" and "disabled" not in attributes:
            ticks = attributes.get("type") in ("checkbox", "radio")
            if not ticks or "checked" in attributes:
                self._form[name] = attributes.get("value", "on" if ticks else "")
        elif tag == "mark":
            self._marking = True
            self.marked.append("")

    def handle_endtag(self, tag):
        self._open = None if tag in ("select", "textarea") else self._open
        self._marking &= tag != "mark"
        self._words.append(" " * (tag in ("td", "th", "dt", "dd")))

    def handle_data(self, data):
        self._words.append(data)
        if self._open and self._open[0] == "textarea":
            self._form[self._open[1]] += data
        if self._marking and data != "Used: ":
            self.marked[-1] += data

    def links(self, holding):
        return [a["href"] for tag, a in self.tags if tag == "a" and holding in a.get("href", "")]


class Visitor:
    def __init__(self, client):
        self.client = client

    def get(self, path, /, **query):
        return Page(self.client.get(path, params=query or None))

    def send(self, page, action, fields=None, **options):
        """`fields` go by name or by label."""
        typed = {page.names.get(key, key): value for key, value in (fields or {}).items()}
        return Page(self.client.post(action, data=page.forms[action] | typed, **options))

    def select(self, duty=EXAMPLE, **fields):
        typed = {f"duty.{name}": value for name, value in duty.items()}
        return self.send(self.get("/"), "/", typed | fields)

    def edit(self, sheet, fields):
        return self.send(self.get(f"/rules/edit/{sheet}"), f"/rules/edit/{sheet}", fields)

    def publish(self, reason="New edition", **fields):
        fields = {"reason": reason, **fields}
        return self.send(self.get("/rules/draft"), "/rules/draft/publish", fields)


class Site:
    def __init__(self, database, rules=RULES, require_tokens=True):
        self.app = create_app(Settings(rules, str(database), require_tokens=require_tokens))
        self.service, self.rules, self.tokens = self.app.state.service, rules, {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.service.log.database.close()

    def visitor(self, role=None, name=None):
        """Signed in, if a role is given."""
        visitor = Visitor(TestClient(self.app, base_url="http://127.0.0.1"))
        name = name or f"{role}-desk"
        if role:
            if name not in self.tokens:
                self.tokens[name] = self.service.tokens.create(name, role)
            visitor.send(visitor.get("/sign-in"), "/sign-in", {"token": self.tokens[name]})
        return visitor

    def files(self):
        paths = filter(Path.is_file, self.rules.rglob("*"))
        return {path.relative_to(self.rules).as_posix(): path.read_bytes() for path in paths}
