"""The server: the HTTP API, with the web pages and MCP beside it. Start at `app`."""
