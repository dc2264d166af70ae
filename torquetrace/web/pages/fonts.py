"""The typeface of the PDF, so that pages look alike on every system without a CDN."""

from importlib.resources import files

from fastapi import APIRouter, Response

from torquetrace.serving.problems import Problem

router = APIRouter()


@router.get("/fonts/Roboto-{weight}.ttf")
def font(weight: str) -> Response:
    if weight not in ("Regular", "Medium"):
        raise Problem(404, "there is no such font")
    content = (files("font_roboto") / "files" / f"Roboto-{weight}.ttf").read_bytes()
    return Response(content, headers={"Cache-Control": "max-age=604800"}, media_type="font/ttf")
