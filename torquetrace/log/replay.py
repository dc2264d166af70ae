"""Running logged decisions again: on their own rules, or on others to see what would change."""

from collections.abc import Iterable
from functools import lru_cache

from engine.decision import Engine
from engine.errors import InputError
from explain.blocks import Block, Heading
from explain.compare import change_blocks, compare_results, unanswerable
from kb.book import RuleBook
from kb.diagnostics import RuleBookError
from kb.loader import load_book
from torquetrace.log.chain import Json
from torquetrace.log.store import DecisionLog


class StoredEngines:
    """An engine for each stored version of the rules; the last few are kept loaded."""

    def __init__(self, log: DecisionLog) -> None:
        self.for_version = lru_cache(8)(lambda version: Engine(_load(log.rule_files(version))))

    def of(self, record: Json) -> Engine:
        return self.for_version(record["rules_version"])


def _load(files: dict[str, str]) -> RuleBook:
    try:
        return load_book(files)
    except RuleBookError:
        # A selection that had no name to read is recorded even if the vocabulary has a mistake.
        return load_book(files, lazily=True)


def replay_decision(record: Json, engine: Engine) -> list[Json]:
    """The results that would now be otherwise, each as `explain.compare` gives it."""
    changes = []
    for result in record["results"]:
        catalogue = result["catalogue"]
        # Each catalogue by itself, so that one which is gone does not hide the others.
        request = record["request"] | {"catalogues": [catalogue]}
        if request["overrides"]:
            request["overrides"] = engine.overrides_of(catalogue, request["overrides"])
        try:
            decided = engine.decide(**request)
        except InputError as error:
            change = unanswerable(result, str(error))
        else:
            if _figures(decided.record(derivations=False)["results"][0]) == _figures(result):
                continue
            change = compare_results(result, decided.record()["results"][0])
        stamp = {key: record.get(key) for key in ("id", "recorded_at", "reference")}
        changes.append(stamp | change)
    return changes


def _figures(result: Json) -> tuple[object, ...]:
    """What must match. Wording and line numbers may differ without the answer changing."""
    keys = ["status", "size", "nearest_size", "build", "order_code", "nominal_torque"]
    keys += ["service_factor", "required_torque", "rated_torque"]
    factors = {factor["name"]: factor["value"] for factor in result["factors"]}
    asked = {question["input"] for question in result["questions"]}
    return *(result[key] for key in keys), factors, asked


def replay(log: DecisionLog, records: Iterable[Json], engine: Engine | None = None) -> Json:
    """Without `engine`, each decision runs on its stored rules. Undersized ones come first."""
    stored = StoredEngines(log)
    replayed, changed, changes = 0, 0, []
    for record in records:
        own = replay_decision(record, engine or stored.of(record))
        replayed, changed = replayed + 1, changed + bool(own)
        changes += own
    changes.sort(key=lambda change: (not change["undersized"], change["direction"] == "same"))
    return {
        "rules_version": engine.book.version if engine else None,
        "replayed": replayed,
        "matched": replayed - changed,
        "changes": changes,
    }


def replay_blocks(report: Json) -> list[Block]:
    version = report["rules_version"]
    rules = f"the rules {version[:12]}" if version else "their stored rules"
    title = f"{report['matched']} of {report['replayed']} decisions match on {rules}"
    blocks: list[Block] = [Heading(title if report["replayed"] else "No decision was replayed")]
    for change in report["changes"]:
        reference = f" ({change['reference']})" if change["reference"] else ""
        warning = "UNDERSIZED " if change["undersized"] else ""
        blocks += change_blocks(change, f"{warning}{change['id'][:12]}{reference} ")
    return blocks
