"""The pages at /, rendered on the server."""

from fastapi import FastAPI


def install(app: FastAPI) -> None:
    """Adds the pages to the application that `create_app` is making."""
