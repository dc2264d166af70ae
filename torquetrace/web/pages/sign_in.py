"""Signing in with a token, and out again."""

import re

from fastapi import APIRouter, Response

from torquetrace.web.request import TOKEN_COOKIE, Anyone, redirect

router = APIRouter()


@router.get("/sign-in")
def sign_in_form(request: Anyone) -> Response:
    return request.page("sign_in", following=request.query.get("next", ""), refused=False)


@router.post("/sign-in")
def sign_in(request: Anyone) -> Response:
    token, following = request.text("token").strip(), request.text("next")
    if not request.service.tokens.user(token):
        return request.page("sign_in", 403, following=following, refused=True)
    # Browsers read //host and /\host as another site.
    on_this_site = re.fullmatch(r"/(?![/\\])[!-~]*", following)
    response = redirect(following if on_this_site else "/")
    request.set_cookie(response, TOKEN_COOKIE, token)
    return response


@router.post("/sign-out")
def sign_out(_: Anyone) -> Response:
    response = redirect("/")
    response.delete_cookie(TOKEN_COOKIE)
    return response
