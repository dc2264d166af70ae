"""Sizing an uploaded list of drives."""

import shutil
from base64 import b64encode
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import Any

from fastapi import APIRouter, Response
from starlette.datastructures import UploadFile

from engine.duty import ASK
from engine.errors import InputError
from torquetrace.errors import LogUnavailableError, UnusableError
from torquetrace.web.rendering import XLSX
from torquetrace.web.visit import Selecting, Visit

PATH = "/batch"
BODY_BYTES = 10 * 1024 * 1024
# The browser waits for the whole run.
MOST_ROWS = 2000
OUTPUTS = {"xlsx": XLSX, "csv": "text/csv"}

router = APIRouter()


@router.get(PATH)
def upload_form(visit: Selecting) -> Response:
    return _page(visit)


@router.post(PATH)
def size_list(visit: Selecting) -> Response:
    file, output = visit.upload("list"), visit.text("output")
    try:
        if file is None or output not in OUTPUTS:
            raise UnusableError("choose a file, and the kind of file to get back")
        return _page(visit, sized=_sized(visit, file, output))
    except LogUnavailableError:
        raise
    except (UnusableError, InputError) as error:
        return _page(visit, error=str(error))


def _sized(visit: Visit, file: UploadFile, output: str) -> dict[str, Any]:
    # openpyxl is slow to load and large, and many servers never need it.
    from torquetrace.batch.headers import stated_columns
    from torquetrace.batch.run import size_file

    name = PureWindowsPath(file.filename or "")
    with TemporaryDirectory() as folder:
        source, target = Path(folder, "list"), Path(folder, f"sized.{output}")
        with source.open("wb") as stream:
            shutil.copyfileobj(file.file, stream)
        summary = size_file(
            source,
            target,
            visit.service.rules.engine,
            log=visit.service.log,
            user=visit.user.name,
            catalogues=[str(name) for name in visit.form.getlist("catalogue")],
            source_name=name.name,
            sheet=visit.text("sheet").strip(),
            encoding=visit.text("encoding"),
            columns=stated_columns(visit.text("columns").split(";")),
            if_unsure=visit.text("if_unsure") or ASK,
            most_rows=MOST_ROWS,
        )
        content = b64encode(target.read_bytes()).decode()
    # The page itself carries the file, so no worker has to keep it.
    link = f"data:{OUTPUTS[output]};base64,{content}"
    return {"summary": summary, "name": f"{name.stem}-sized.{output}", "link": link}


def _page(visit: Visit, sized: dict[str, Any] | None = None, error: str = "") -> Response:
    book = visit.service.rules.engine.book
    limits = {"most_rows": MOST_ROWS, "megabytes": BODY_BYTES // 2**20}
    return visit.page("batch", 422 if error else 200, book=book, sized=sized, error=error, **limits)
