"""A real OpenID provider process on loopback, and tokens signed with its key."""

import json
import subprocess
import sys
import time
from functools import cache
from pathlib import Path

import httpx2
import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

from tests.servers import PATIENCE_SECONDS, wait_until

ANNA = {"email": "anna@example.com", "email_verified": True}
ANNAS_NAME = "anna@example.com (oidc:4711)"
CLIENT_SECRET = {"TORQUETRACE_CLIENT_SECRET": "the secret of the pages"}


@cache
def private_key(key_id):
    key = rsa.generate_private_key(65537, 2048)
    members = jwt.algorithms.RSAAlgorithm.to_jwk(key, as_dict=True)
    del members["key_ops"]
    return key, members | {"kid": key_id}


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


def web_client(**options):
    return httpx2.Client(timeout=PATIENCE_SECONDS, trust_env=False, **options)


class IdentityProvider:
    def __init__(self, folder):
        self._setup, self._output, self._port = folder / "provider.json", folder / "provider.out", 0
        self.publish("first")

    def __enter__(self):
        """Started again, it has the same address."""
        program = Path(__file__).with_name("provider_process.py")
        with self._output.open("wb") as out, self._output.with_suffix(".log").open("wb") as log:
            command = [sys.executable, program, str(self._port), self._setup]
            self.process = subprocess.Popen(command, stdout=out, stderr=log)

        def lines():
            assert self.process.poll() is None, self._output.with_suffix(".log").read_text()
            return self._output.read_text().split("\n")[:-1]

        self._port = int(wait_until(lines, "the provider to start")[0])
        # To a browser this is another site than 127.0.0.1, as a real provider is.
        self.url = f"http://localhost:{self._port}"
        return self

    def __exit__(self, *_):
        self.stop()

    def stop(self):
        self.process.kill()
        self.process.wait()

    def publish(self, *key_ids, only_rfc_8414=False, **metadata):
        """It signs with the last key."""
        keys = [private_key(key_id)[1] for key_id in key_ids]
        setup = {"keys": keys, "only_rfc_8414": only_rfc_8414, "metadata": metadata}
        draft = self._setup.with_suffix(".new")
        draft.write_text(json.dumps(setup))
        draft.replace(self._setup)

    def key_fetches(self):
        return self._output.read_text().split().count("/jwks")

    def token(self, audience, key="first", header=None, algorithm="RS256", **claims):
        """Anna's, unless the claims say otherwise. One that is None is left out."""
        usual = {"iss": self.url, "aud": audience, "sub": "4711", "exp": int(time.time()) + 3600}
        stated = {name: v for name, v in (usual | ANNA | claims).items() if v is not None}
        header = {"kid": key} if header is None else header
        return jwt.encode(stated, private_key(key)[0], algorithm, header)

    def add_person(self, subject, **claims):
        with web_client() as client:
            client.put(f"{self.url}/users/{subject}", json=claims).raise_for_status()

    def register(self, callback):
        """A client's id and secret."""
        with web_client() as client:
            made = client.post(f"{self.url}/oauth2/clients", json={"redirect_uris": [callback]})
        return made.json()["client_id"], made.json()["client_secret"]

    def consent(self, authorization_url, **form):
        """Where it sends the browser once its form is filled in."""
        with web_client() as client:
            return client.post(authorization_url, data=form).headers["location"]
