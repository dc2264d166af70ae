"""The decision record, declared once for mypy, OpenAPI and MCP. At run time it is plain JSON data.

It is a stored format: a field may be added, but none may go or change its meaning.
"""
