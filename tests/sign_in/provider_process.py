"""oidc-provider-mock as a program, with what it lacks: JWT access tokens, PKCE and key changes.

Its arguments are a port and a JSON file, which it reads for each request.
"""

import json
import os
import sys
import time
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import flask
import jwt
import oidc_provider_mock
from authlib.jose import RSAKey
from authlib.oauth2.rfc7636 import create_s256_code_challenge
from jinja2 import ChoiceLoader, DictLoader, PackageLoader
from werkzeug.serving import make_server

OPENID, RFC_8414 = "/.well-known/openid-configuration", "/.well-known/oauth-authorization-server"

app = flask.Flask(__name__)
challenge_of_code = {}


def access_token(client, user, scope, **_):
    """As RFC 9068 has it, for the resource that the client asked for."""
    key, now = flask.g.setup["keys"][-1], int(time.time())
    claims = user.claims | {
        "iss": flask.request.host_url.rstrip("/"),
        "aud": flask.request.form.get("resource", "userinfo"),
        "sub": user.sub,
        "client_id": client.id,
        "scope": scope,
        "iat": now,
        "exp": now + 600,
    }
    return jwt.encode(claims, jwt.PyJWK(key), headers={"kid": key["kid"], "typ": "at+jwt"})


app.config["OAUTH2_ACCESS_TOKEN_GENERATOR"] = access_token
oidc_provider_mock.init_app(app, require_nonce=False)
# Without the debugger that it adds, and the style sheet that its pages take from a CDN.
app.debug, app.wsgi_app = False, app.wsgi_app.app
plain_page = DictLoader({"_base.html": "<!doctype html>{% block content %}{% endblock %}"})
app.jinja_env.loader = ChoiceLoader([plain_page, PackageLoader("oidc_provider_mock")])


@app.before_request
def answer_for_the_mock():
    request, setup = flask.request, json.loads(Path(sys.argv[2]).read_text())
    flask.g.setup = setup
    flask.g.oidc_provider_mock_storage.jwk = RSAKey.import_key(setup["keys"][-1])
    print(request.path, flush=True)
    if request.path == "/jwks":
        return {"keys": [{n: key[n] for n in ("kty", "kid", "n", "e")} for key in setup["keys"]]}
    if request.path in (OPENID, RFC_8414):
        if request.path != (RFC_8414 if setup["only_rfc_8414"] else OPENID):
            flask.abort(404)
        with app.test_request_context(OPENID, base_url=request.host_url):
            metadata = app.view_functions["oidc-provider-mock.openid_config"]().json
        return metadata | {"code_challenge_methods_supported": ["S256"]} | setup["metadata"]
    if request.form.get("grant_type") == "authorization_code":
        challenge = create_s256_code_challenge(request.form["code_verifier"])
        if challenge != challenge_of_code.get(request.form["code"]):
            return {"error": "invalid_grant"}, 400
    return None


@app.after_request
def tie_the_code_to_its_challenge(response):
    if flask.request.args.get("code_challenge_method") == "S256":
        for code in parse_qs(urlsplit(response.location or "").query).get("code", ()):
            challenge_of_code[code] = flask.request.args["code_challenge"]
    return response


os.environ["AUTHLIB_INSECURE_TRANSPORT"] = "1"
server = make_server("127.0.0.1", int(sys.argv[1]), app, threaded=True)
print(server.server_port, flush=True)
server.serve_forever()
