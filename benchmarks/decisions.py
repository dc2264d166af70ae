"""One decision in Python, against ZEN on the same tables."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.duties import in_rounds, varied_duties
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
            "five": engine.decide,
        },
        in_rounds(duties[3000:]),
    )
    peer_time, one, as_json, for_log, five = (value * 1e6 for value in seconds.values())
    agenda = engine.for_catalogue("hrc").chainer.agenda.name
    yield ratio(f"HRC on {agenda} / ZEN with trace", one, peer_time, "µs", 1.0)
    yield ratio("The same, with the decision's JSON", as_json, peer_time, "µs")
    yield ratio("The same, with every size tried and worded for the log", for_log, peer_time, "µs")
    yield ratio("Five catalogues / HRC", five, one, "µs", 6)
