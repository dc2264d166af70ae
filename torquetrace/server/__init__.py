"""The server, which puts the HTTP API, the pages and MCP together. Start at `app`."""
