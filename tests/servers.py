"""A real `torquetrace serve` process on a free loopback port, for tests and benchmarks."""

import json
import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx2

from torquetrace.log.store import DecisionLog
from torquetrace.log.tokens import Tokens

PATIENCE_SECONDS = 180
_MODULE = "-m", "torquetrace"


def wait_until(condition, what):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return value


def create_token(database, name, role):
    """Its secret."""
    with DecisionLog(str(database)) as log:
        return Tokens(log.database).create(name, role)


def client_of(server, secret=None):
    headers = {"Authorization": f"Bearer {secret}"} if secret else {}
    return httpx2.Client(
        base_url=server.url, headers=headers, timeout=PATIENCE_SECONDS, trust_env=False
    )


@dataclass
class Server:
    process: subprocess.Popen
    database: str
    log_file: Path
    url: str = ""

    def events(self, name=None):
        """The server log's finished lines, or those of one event."""
        lines = self.log_file.read_text(encoding="utf-8").split("\n")[:-1]
        # Parsing only the likely lines keeps waiting cheap when there are thousands.
        events = (json.loads(line) for line in lines if line[:1] == "{" and (name or "") in line)
        return [event for event in events if name in (None, event["event"])]

    def worker_megabytes(self):
        """The resident memory of each worker."""
        workers = ",".join(str(event["process"]) for event in self.events("started"))
        listed = subprocess.check_output(["ps", "-o", "rss=", "-p", workers], text=True)
        return [int(kilobytes) / 1024 for kilobytes in listed.split()]

    def stop(self):
        """Asks it to shut down, and gives its exit status."""
        self.process.terminate()
        try:
            return self.process.wait(PATIENCE_SECONDS)
        finally:
            self.process.kill()


@contextmanager
def running_server(
    folder, *options, rules=None, database=None, workers=1, launcher=_MODULE, **variables
):
    """Yields once every worker is ready. Its output, and by default its log, go into `folder`."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    database = str(database or folder / "log.sqlite")
    command = [sys.executable, *map(str, launcher), "serve", "--port", "0"]
    command += ["--database", database, "--workers", str(workers), *map(str, options)]
    command += ["--rules", str(rules)] if rules else []
    environment = {k: v for k, v in os.environ.items() if not k.startswith("TORQUETRACE_")}
    environment |= variables
    printed, log_file = folder / "server.out", folder / "server.log"
    with printed.open("wb") as out, log_file.open("wb") as err:
        process = subprocess.Popen(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=out, stderr=err
        )
    server = Server(process, database, log_file)

    def ready():
        assert process.poll() is None, f"the server ended:\n{log_file.read_text('utf-8')}"
        return len(server.events("started")) >= workers and printed.read_bytes().endswith(b"\n")

    try:
        wait_until(ready, "the server to start")
        server.url = re.search(r"http://\S+", printed.read_text("utf-8"))[0]
        yield server
    finally:
        server.stop()
