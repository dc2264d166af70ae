"""What the HTTP API, the pages and MCP share: settings, the caller, bodies and problems."""
