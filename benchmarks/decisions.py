"""One decision in Python, against ZEN on the same tables."""

import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.duties import Duty, in_rounds, varied_duties
from benchmarks.measures import Measure, ratio, seconds_each
from benchmarks.peer import zen_decision
from engine.decision import Engine
from kb.book import RuleBook


def measure(book: RuleBook, _: Path) -> Iterator[Measure]:
    engine, peer = Engine(book), zen_decision(book.catalogues["hrc"])
    duties = list(varied_duties(book, 9000))
    for duty in duties[:3000]:
        theirs = peer.evaluate(duty)["result"].get("size")
        ours = engine.decide(duty, ["hrc"]).selections[0].size
        assert ours == theirs, f"{duty}: {ours} here, {theirs} in ZEN"
    seconds = seconds_each(
        {
            "peer": lambda duty: peer.evaluate(duty, {"trace": True}),
            "one": lambda duty: engine.decide(duty, ["hrc"]),
            "one as JSON": lambda duty: engine.decide(duty, ["hrc"]).record(derivations=False),
            "one for the log": lambda duty: engine.decide(duty, ["hrc"]).record(),
        },
        in_rounds(duties[3000:]),
        # By the wall clock ZEN would also be charged for waiting on its own threads.
        time.process_time,
    )
    peer_time, one, as_json, for_log = (value * 1e6 for value in seconds.values())
    agenda = engine.for_catalogue("hrc").chainer.agenda.name
    yield ratio(f"HRC on {agenda} / ZEN with trace, CPU time", one, peer_time, "µs", 1.0)
    yield ratio("The same, with the decision's JSON", as_json, peer_time, "µs")
    yield ratio("The same, with every size tried and worded for the log", for_log, peer_time, "µs")
    yield from _five_against_one(engine, duties[3000:])


def _five_against_one(engine: Engine, duties: list[Duty]) -> Iterator[Measure]:
    alone = {name: partial(engine.decide, catalogues=[name]) for name in engine.book.catalogues}
    seconds = seconds_each({"together": engine.decide, **alone}, in_rounds(duties))
    together, each = seconds["together"] * 1e6, [seconds[name] * 1e6 for name in alone]
    yield ratio("Five catalogues / HRC", together, seconds["hrc"] * 1e6, "µs", 6)
    yield ratio("Five catalogues / each of them alone, added up", together, sum(each), "µs")
