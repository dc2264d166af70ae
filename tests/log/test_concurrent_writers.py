import signal
import subprocess
import sys

import pytest

from torquetrace.log.search import Filter, list_decisions
from torquetrace.log.store import DecisionLog
from torquetrace.log.verify import verify

WRITER = """
import sys
from engine.decision import Engine
from kb.loader import load_book
from torquetrace.base.locations import shipped_rules
from torquetrace.log.store import DecisionLog

engine = Engine(load_book(shipped_rules()))
decision = engine.decide({"power": 45, "speed": 1500, "machine": "mixer"}, ["hrc"]).record()
print("ready", flush=True)
sys.stdin.readline()
with DecisionLog(sys.argv[1]) as log:
    for _ in range(int(sys.argv[2])):
        print(log.record(decision, engine.book, "writer")["id"], flush=True)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="there is no SIGKILL")
@pytest.mark.long
def test_four_processes_share_a_new_log_and_one_is_killed(database_url):
    writers = [
        subprocess.Popen(
            [sys.executable, "-c", WRITER, database_url, str(count)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        for count in (100_000, 150, 150, 150)
    ]
    try:
        assert [writer.stdout.readline() for writer in writers] == ["ready\n"] * 4
        for writer in writers:
            writer.stdin.close()
        returned = [writers[0].stdout.readline().strip() for _ in range(30)]
        writers[0].send_signal(signal.SIGKILL)
        for writer in writers:
            returned += writer.stdout.read().split()
        assert [writer.wait() for writer in writers] == [-signal.SIGKILL, 0, 0, 0]
    finally:
        for writer in writers:
            writer.kill()
            writer.stdout.close()
    with DecisionLog(database_url) as log:
        stored = {item["id"] for item in list_decisions(log, Filter(), 200_000)["decisions"]}
        report = verify(log)
    assert len(returned) >= 30 + 3 * 150
    assert set(returned) <= stored
    # The killed one may have committed an entry whose id it never printed.
    assert len(stored) - len(returned) in (0, 1)
    assert (report["valid"], report["entries"]) == (True, len(stored))
