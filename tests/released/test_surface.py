from pathlib import Path

from tests.released import surface
from tests.servers import client_of
from tests.service.assistant import assistant_of
from torquetrace import web

ROOT = Path(__file__).parents[2]


def test_the_released_surface_may_grow_but_never_loses_an_entry(snapshot, tmp_path, open_server):
    """`make snapshots` pins new entries. It cannot take one out, as that fails first."""
    routes = (route for page in web._PAGES for route in page.router.routes)
    found = {*surface.of_python(), *surface.of_commands(), *surface.of_pages(routes)}
    found.update(surface.of_printed_json(tmp_path))
    with client_of(open_server) as client:
        found.update(surface.of_api(client.get("/openapi.json").json()))
    with assistant_of(open_server) as assistant:
        found.update(surface.of_tools(assistant.tools()))
    pinned = surface.from_text((ROOT / "tests/snapshots/surface.txt").read_text("utf-8"))
    assert sorted(pinned - found) == []
    snapshot("surface.txt", surface.as_text(found))
