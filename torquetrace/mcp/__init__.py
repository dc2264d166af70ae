"""MCP for chat assistants: the tools, and answers that can be relayed without arithmetic."""
