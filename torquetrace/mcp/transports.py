"""MCP on standard input and output, and at /mcp."""

from mcp.server.stdio import stdio_server
from mcp.server.streamable_http_manager import StreamableHTTPASGIApp, StreamableHTTPSessionManager

from torquetrace.mcp.server import create_server
from torquetrace.serving.service import Service


async def serve_stdio(service: Service) -> None:
    """Until standard input ends."""
    server = create_server(service)
    with service.log, service.rules.watching():
        async with stdio_server() as (incoming, outgoing):
            await server.run(incoming, outgoing, server.create_initialization_options())


def http_endpoint(service: Service) -> StreamableHTTPASGIApp:
    """Stateless, so any worker can take any request. The gate checks Host, Origin and token."""
    server = create_server(service)
    sessions = StreamableHTTPSessionManager(server, json_response=True, stateless=True)
    return StreamableHTTPASGIApp(sessions)
