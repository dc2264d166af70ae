"""The tools, one module for each, named after it. None of them changes a rule."""

from importlib import import_module

from torquetrace.mcp.tool import Tool

# in the order in which an assistant reads them
_NAMES = (
    "find_machine",
    "select_coupling",
    "explain_factor",
    "why_not_size",
    "what_if",
    "how_far_it_holds",
    "find_decisions",
    "look_up",
    "describe_catalogues",
)
TOOLS: dict[str, Tool] = {name: import_module(f"{__name__}.{name}").TOOL for name in _NAMES}
