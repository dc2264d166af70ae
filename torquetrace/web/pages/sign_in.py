"""Signing in with a token, and out again."""

import re

from fastapi import APIRouter, Response

from torquetrace.web.visit import TOKEN_COOKIE, Anyone, redirect

router = APIRouter()


@router.get("/sign-in")
def sign_in_form(visit: Anyone) -> Response:
    return visit.page("sign_in", following=visit.query.get("next", ""), refused=False)


@router.post("/sign-in")
def sign_in(visit: Anyone) -> Response:
    token, following = visit.text("token").strip(), visit.text("next")
    if not visit.service.tokens.principal(token):
        return visit.page("sign_in", 403, following=following, refused=True)
    # Browsers read //host and /\host as another site.
    on_this_site = re.fullmatch(r"/(?![/\\])[!-~]*", following)
    response = redirect(following if on_this_site else "/")
    visit.set_cookie(response, TOKEN_COOKIE, token)
    return response


@router.post("/sign-out")
def sign_out(_: Anyone) -> Response:
    response = redirect("/")
    response.delete_cookie(TOKEN_COOKIE)
    return response
