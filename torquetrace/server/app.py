"""The application factory: the API at /v1, MCP at /mcp and the pages at /."""

import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, nullcontext

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.routing import Route

from torquetrace.authoring.upgrades.origin import is_waiting
from torquetrace.base.server_log import log_event
from torquetrace.http import openapi
from torquetrace.http.routes import api
from torquetrace.mcp.transports import http_endpoint
from torquetrace.server import resource_metadata
from torquetrace.server.gate import Gate, answer_error
from torquetrace.serving.service import Service
from torquetrace.serving.settings import Settings
from torquetrace.version import __version__
from torquetrace.web import install as install_pages


def create_app(settings: Settings | None = None) -> FastAPI:
    """Its shared parts are `app.state.service`. The rules are watched while its lifespan lasts."""
    service = Service(settings or Settings())
    mcp = http_endpoint(service)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        keys = service.resource.provider.watching() if service.resource else nullcontext()
        with service.log, service.rules.watching():
            async with mcp.session_manager.run(), keys:
                log_event("started", rules_version=service.rules.engine.book.version)
                if is_waiting(service.rules.engine.book.files):
                    log_event("upgrade_waiting", logging.WARNING, page="/rules/upgrade")
                yield
        log_event("stopped")

    # FastAPI's own documentation pages load their scripts from a CDN.
    app = FastAPI(title="torquetrace", version=__version__, openapi_url=None, lifespan=lifespan)
    app.state.service = service
    app.add_middleware(Gate, service=service)
    for kind in (HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _on_error)
    app.include_router(api)
    app.include_router(openapi.router)
    app.include_router(resource_metadata.router)
    app.router.routes.append(Route("/mcp", mcp))
    install_pages(app)
    return app


async def _on_error(request: Request, error: Exception) -> Response:
    return answer_error(request, error)
