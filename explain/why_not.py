"""Why not this size: a query on the explanation graph, for any size of the catalogue."""

from engine.duty import spellings_of_size
from engine.errors import InputError
from explain.blocks import Block, Heading, Labelled, Paragraph, under
from explain.graph import VERDICT, Graph, graph_of, size_node
from explain.records import results_of
from explain.steps import Json
from explain.why import checks_into, checks_table
from kb.constructs.input import plain_word

_OBSTACLES = ("fail", "refer", "open")


def why_not(record: Json, size: str, catalogue: str | None = None) -> Json:
    """An answer for each catalogue that has the size, written with or without its name."""
    answers, ranges = [], []
    for result in results_of(record, catalogue):
        sizes = [trial["size"] for trial in result["derivation"]["sizes"]]
        ranges.append(f"{result['name']} has {', '.join(sizes)}")
        for own in sizes:
            is_alone = bool(catalogue) or len(record["results"]) == 1
            if plain_word(size) in spellings_of_size(result["name"], own, is_alone):
                answers.append(_answer(graph_of(result), result, own))
    if not answers:
        raise InputError({"size": f"there is no size '{size[:80]}'. {'; '.join(ranges)}"})
    return {"id": record["id"], "answers": answers}


def _answer(graph: Graph, result: Json, size: str) -> Json:
    checks = checks_into(graph, size_node(size), VERDICT)
    failed = [check for check in checks if check["verdict"] in _OBSTACLES]
    verdict = next(
        (kind for kind in _OBSTACLES if any(c["verdict"] == kind for c in failed)), "pass"
    )
    if size == result["size"]:
        summary = "It is the size that was chosen."
    elif failed:
        summary = " ".join(
            dict.fromkeys(f"{c['label']}: {c['detail'].rstrip('.')}." for c in failed)
        )
    elif "judged" in result and result["judged"]["smallest_size"]:
        summary = (
            f"It passes every check, but only size {result['judged']['size']} was asked about."
        )
    elif result["size"]:
        summary = f"It passes every check too, but {result['size']} is smaller and is enough."
    else:
        verdict = {"no_fit": "fail", "refer": "refer", "needs_input": "open"}[result["status"]]
        summary = f"Its own checks pass, but no size can be chosen. {result['reason']}"
    return {
        "catalogue": result["catalogue"],
        "name": result["name"],
        "size": size,
        "verdict": verdict,
        "summary": summary,
        "failed": failed,
        "passed": [check for check in checks if check["verdict"] == "pass"],
        "other_builds": checks_into(graph, size_node(size), used=False),
    }


def why_not_blocks(answered: Json) -> list[Block]:
    blocks: list[Block] = []
    for answer in answered["answers"]:
        others = (f"{c['build']}. {c['label']}: {c['detail']}" for c in answer["other_builds"])
        blocks += [
            Heading(f"Why not {answer['name']} {answer['size']}?"),
            Paragraph(answer["summary"]),
            checks_table(answer["failed"] + answer["passed"]),
            Labelled(under("Other builds", dict.fromkeys(others))),
        ]
    return blocks
