"""The tools, one module for each. None of them changes a rule."""

from torquetrace.mcp.tools import (
    describe_catalogues,
    explain_factor,
    find_machine,
    select_coupling,
    what_if,
    why_not_size,
)

_MODULES = (
    find_machine,
    select_coupling,
    explain_factor,
    why_not_size,
    what_if,
    describe_catalogues,
)
TOOLS = {module.TOOL.name: module.TOOL for module in _MODULES}
