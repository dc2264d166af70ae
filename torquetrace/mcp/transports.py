"""MCP on standard input and output, and at /mcp."""

from contextlib import AbstractAsyncContextManager

from mcp.server.stdio import stdio_server
from mcp.server.streamable_http_manager import StreamableHTTPSessionManager
from starlette.types import Receive, Scope, Send

from torquetrace.http.service import Service
from torquetrace.mcp.server import create_server


async def serve_stdio(service: Service) -> None:
    """Until standard input ends."""
    server = create_server(service)
    with service.log, service.rules.watching():
        async with stdio_server() as (incoming, outgoing):
            await server.run(incoming, outgoing, server.create_initialization_options())


class McpEndpoint:
    """Stateless, so any worker can take any request. The gate checks Host, Origin and token."""

    def __init__(self, service: Service) -> None:
        self._sessions = StreamableHTTPSessionManager(
            create_server(service), json_response=True, stateless=True
        )

    def running(self) -> AbstractAsyncContextManager[None]:
        return self._sessions.run()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await self._sessions.handle_request(scope, receive, send)
