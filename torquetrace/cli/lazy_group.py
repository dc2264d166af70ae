"""A command group whose commands are the modules of a package."""

import importlib
import pkgutil
from typing import Any

import click


class LazyGroup(click.Group):
    """Imports a command only when it is run, so that one does not pay for another's libraries.

    Each module exports `command`. A trailing _ in its name is dropped (`import_`).
    """

    def __init__(self, *arguments: Any, package: str, **options: Any) -> None:
        super().__init__(*arguments, **options)
        modules = pkgutil.iter_modules(importlib.import_module(package).__path__)
        self._modules = {
            module.name.rstrip("_").replace("_", "-"): f"{package}.{module.name}"
            for module in modules
        }

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(self._modules)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self._modules:
            return None
        command: click.Command = importlib.import_module(self._modules[cmd_name]).command
        return command
