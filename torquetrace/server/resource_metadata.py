"""Where an OAuth client learns which provider to ask for a token."""

from fastapi import APIRouter, Request, Response

from torquetrace.http.routes.conventions import reply
from torquetrace.serving.oauth.resource import MCP_PATH, METADATA_PATH
from torquetrace.serving.problems import Problem
from torquetrace.serving.service import service_of

router = APIRouter()


@router.get(METADATA_PATH)
@router.get(METADATA_PATH + MCP_PATH)
async def resource_metadata(request: Request) -> Response:
    resource = service_of(request).resource
    if resource is None:
        raise Problem(404, "this server has no OAuth provider; see 'serve --issuer'")
    path = request.scope["path"].removeprefix(METADATA_PATH)
    return reply(resource.metadata(request.headers.get("host", ""), path))
