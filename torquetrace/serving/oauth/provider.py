"""The identity provider as this process knows it: its endpoints and its signing keys."""

import logging
import math
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, suppress
from typing import Any
from urllib.parse import urlsplit

import anyio
import httpx2
from jwt import PyJWK, PyJWTError

from torquetrace.base.json_data import Json
from torquetrace.base.server_log import log_event
from torquetrace.serving.problems import Problem
from torquetrace.serving.settings import is_loopback, is_protected

# Asymmetric ones only: with any other, whoever can check a token can make one.
ALGORITHMS = (
    *(f"{kind}{bits}" for kind in ("RS", "PS", "ES") for bits in (256, 384, 512)),
    "EdDSA",
)
PATIENCE_SECONDS = 3
# between fetches, however many tokens name an unknown key
PAUSE_SECONDS = 5
# how long a withdrawn key may go on working, while the provider answers and while it does not
REFRESH_SECONDS, STALE_SECONDS = 5 * 60, 24 * 60 * 60


class ProviderError(Exception):
    """The provider gave no usable answer. The message is for the operator."""


class Provider:
    """Fetches what the issuer publishes, and keeps it through an outage."""

    def __init__(self, issuer: str) -> None:
        self.issuer = issuer
        self._is_local = is_loopback(urlsplit(issuer).hostname or "")
        self._metadata: Json = {}
        self._keys: list[PyJWK] = []
        self._tried_at = self._fetched_at = -math.inf
        self._is_down, self._fetching = False, anyio.Lock()

    @asynccontextmanager
    async def watching(self) -> AsyncIterator[None]:
        """In the background, so that the server starts whether or not the provider is there."""

        async def watch() -> None:
            while True:
                await self._refresh()
                await anyio.sleep(REFRESH_SECONDS / 10 if self._is_down else REFRESH_SECONDS)

        async with anyio.create_task_group() as tasks:
            tasks.start_soon(watch)
            yield
            tasks.cancel_scope.cancel()

    def known_keys(self, key_id: str | None) -> list[PyJWK]:
        """A token that names no key may be signed with any."""
        if time.monotonic() - self._fetched_at > STALE_SECONDS:
            return []
        return [key for key in self._keys if key_id in (None, key.key_id)]

    async def metadata(self) -> Json:
        """As it is now, within the pause. With it the keys are fetched again."""
        await self._refresh()
        if self._is_down:
            raise unavailable()
        return self._metadata

    def endpoint(self, metadata: Json, name: str) -> str:
        url = metadata.get(name)
        if isinstance(url, str) and is_protected(url, may_be_local=self._is_local):
            return url
        raise ProviderError(f"its metadata should give an https address as {name}, not {url!r}")

    async def ask(self, method: str, url: str, **request: Any) -> tuple[int, Json]:
        """The status, and the JSON object of the reply, which is empty if there is none."""
        try:
            # A company's proxy, named in the environment, cannot reach our loopback.
            async with httpx2.AsyncClient(trust_env=not self._is_local, timeout=None) as client:
                with anyio.fail_after(PATIENCE_SECONDS):
                    reply = await client.request(method, url, **request)
        except TimeoutError:
            raise ProviderError(f"{url} gave no answer in {PATIENCE_SECONDS} seconds") from None
        except (httpx2.HTTPError, httpx2.InvalidURL, OSError) as error:
            raise ProviderError(f"{url} cannot be reached: {error!r}") from None
        with suppress(ValueError):
            if isinstance(content := reply.json(), dict):
                return reply.status_code, content
        return reply.status_code, {}

    async def _refresh(self) -> None:
        """Callers that arrive during a fetch share its outcome."""
        async with self._fetching:
            if time.monotonic() - self._tried_at < PAUSE_SECONDS:
                return
            try:
                metadata = await self._discover()
                self._metadata, self._keys = metadata, await self._fetch_keys(metadata)
                self._is_down, self._fetched_at = False, time.monotonic()
            except ProviderError as error:
                self._is_down = True
                log_failure(error)
            self._tried_at = time.monotonic()

    async def _discover(self) -> Json:
        """By OpenID Connect Discovery, or else by RFC 8414, which puts the issuer's path last."""
        issuer = urlsplit(self.issuer.rstrip("/"))
        answers = []
        for path in (
            f"{issuer.path}/.well-known/openid-configuration",
            f"/.well-known/oauth-authorization-server{issuer.path}",
        ):
            url = issuer._replace(path=path).geturl()
            status, metadata = await self.ask("GET", url)
            if status == 200 and "issuer" in metadata:
                if metadata["issuer"] != self.issuer:
                    raise ProviderError(
                        f"it calls itself {metadata['issuer']!r}, and --issuer must be exactly that"
                    )
                return metadata
            answers.append(f"{url} (status {status})")
        raise ProviderError(f"there is no metadata at {' or '.join(answers)}")

    async def _fetch_keys(self, metadata: Json) -> list[PyJWK]:
        url = self.endpoint(metadata, "jwks_uri")
        status, content = await self.ask("GET", url)
        if status != 200 or not isinstance(content.get("keys"), list):
            raise ProviderError(f"there is no key set at {url} (status {status})")
        return [key for published in content["keys"] for key in _signing_keys(published)]


def _signing_keys(published: object) -> Iterator[PyJWK]:
    """The key once for each algorithm that it can serve, since it need not name one."""
    if isinstance(published, dict) and published.get("use", "sig") == "sig":
        for algorithm in ALGORITHMS:
            if published.get("alg", algorithm) == algorithm:
                with suppress(PyJWTError):
                    yield PyJWK(published, algorithm)


def log_failure(error: ProviderError) -> None:
    log_event("provider_unavailable", logging.ERROR, cause=str(error))


def unavailable() -> Problem:
    """Not a 401, on which a client would throw away a token that may be good."""
    detail = "the sign-in provider cannot be used just now; the server's log says why"
    return Problem(503, detail, headers={"Retry-After": str(PAUSE_SECONDS)})
