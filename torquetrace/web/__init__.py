"""The pages at /, rendered on the server. docs/web.md describes them."""

from pathlib import Path

from fastapi import FastAPI
from starlette.staticfiles import StaticFiles

from torquetrace.http.service import Service
from torquetrace.web.pages import (
    audit,
    batch,
    decision,
    draft,
    editing,
    fonts,
    history,
    rules,
    select,
    sign_in,
    what_if,
    workbook,
)
from torquetrace.web.visit import error_page

_PAGES = (
    sign_in,
    select,
    decision,
    what_if,
    batch,
    audit,
    rules,
    editing,
    draft,
    history,
    workbook,
    fonts,
)


def install(app: FastAPI) -> None:
    """Adds the pages to the application that `create_app` is making."""
    service: Service = app.state.service
    service.error_page = error_page
    service.body_limits |= {page.PATH: page.BODY_BYTES for page in (batch, editing, workbook)}
    for page in _PAGES:
        app.include_router(page.router, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
