"""Two results of one catalogue: how the answer moved, and only the steps that differ."""

from explain.answer import STATUS_WORDS
from explain.blocks import Block, Heading, Paragraph, Table
from explain.steps import Json, checks_of, show, step_view, used_attempts

_ANSWER = ("status", "size", "service_factor", "required_torque", "rated_torque", "order_code")
_MOVES = {
    "smaller": "a smaller size",
    "larger": "a larger size",
    "newly_selected": "a size where there was none",
    "withdrawn": "no size any more",
    "other": "another answer",
    "same": "the same answer",
}
_STILL_DOES = {
    "pass": "still passes",
    "fail": "would NOT do",
    "refer": "is not covered by the catalogue",
    "open": "cannot be judged yet",
}


def answer_words(result: Json) -> str:
    if result["status"] == "no_fit" and "judged" in result:
        return f"{result['judged']['size']} does not do"
    return str(result["size"] or STATUS_WORDS.get(result["status"], result["status"]))


def compare_results(before: Json, after: Json) -> Json:
    """`direction` is smaller, larger, newly_selected, withdrawn, other or same."""
    sizes = [trial["size"] for trial in after["derivation"]["sizes"]]
    direction = _direction(before, after, sizes)
    steps = _steps(before, after)
    for size in dict.fromkeys(filter(None, (before["size"], after["size"]))):
        steps += _size_steps(before["derivation"], after["derivation"], size)
    now = {trial["size"]: trial["verdict"] for trial in after["derivation"]["sizes"]}
    outgrown = direction == "larger" or (direction == "withdrawn" and after["status"] == "no_fit")
    return {
        "catalogue": after["catalogue"],
        "name": after["name"],
        "before": _answer(before),
        "after": _answer(after),
        "direction": direction,
        # whether the earlier size now fails a check
        "undersized": outgrown or now.get(before["size"]) == "fail",
        "steps": list({(step["name"], step["label"]): step for step in steps}.values()),
    }


def unanswerable(before: Json, cause: str) -> Json:
    """The change where the question itself can no longer be put."""
    return {
        "catalogue": before["catalogue"],
        "name": before["name"],
        "before": _answer(before),
        "after": dict.fromkeys(_ANSWER) | {"status": "refused", "reason": cause},
        "direction": "withdrawn" if before["size"] else "other",
        "undersized": False,
        "steps": [],
    }


def _answer(result: Json) -> Json:
    return {key: result[key] for key in (*_ANSWER, "reason")}


def _direction(before: Json, after: Json, sizes: list[str]) -> str:
    old, new = before["size"], after["size"]
    if old == new:
        return "same" if before["status"] == after["status"] else "other"
    if not (old and new):
        return "withdrawn" if old else "newly_selected"
    if old in sizes:
        return "smaller" if sizes.index(new) < sizes.index(old) else "larger"
    if after["rated_torque"] == before["rated_torque"]:
        return "other"
    return "smaller" if after["rated_torque"] < before["rated_torque"] else "larger"


def _step(name: str, label: str, before: str, after: str, file: str, line: int) -> Json:
    return {
        "name": name,
        "label": label,
        "before": before or "-",
        "after": after or "-",
        "file": file or None,
        "line": line or None,
    }


def _steps(before: Json, after: Json) -> list[Json]:
    old, new = (
        {step["name"]: step_view(d, step) for step in (*d["inputs"], *d["steps"])}
        for d in (before["derivation"], after["derivation"])
    )
    steps = []
    for name, view in (new | old | new).items():
        was, now = old.get(name), new.get(name)
        if not (was and now and was.value == now.value):
            shown = (was.shown if was else "", now.shown if now else "")
            steps.append(_step(name, view.label, *shown, view.file, view.line))
    return steps


def _size_steps(before: Json, after: Json, size: str) -> list[Json]:
    """The figures of one size that changed, and its checks that came out otherwise."""
    places = [[trial["size"] for trial in d["sizes"]] for d in (before, after)]
    if not all(size in sizes for sizes in places):
        listed = ("listed" if size in sizes else "" for sizes in places)
        return [
            _step(
                "size",
                f"Size {size}",
                next(listed),
                next(listed),
                after["parts"]["size"]["file"],
                0,
            )
        ]
    first, second = (sizes.index(size) for sizes in places)
    old_cells, steps = _cells(before, first), []
    for (name, row), (value, line) in _cells(after, second).items():
        if (name, row) in old_cells and old_cells[name, row][0] != value:
            fact, part = after["facts"][name], after["parts"][name.partition(".")[0]]
            was, now = (show(v, fact.get("unit", "")) for v in (old_cells[name, row][0], value))
            steps.append(_step(name, f"{fact['label']}, {row}", was, now, part["file"], line))
    old_checks = {check.name: check for check in checks_of(before, first)}
    for check in checks_of(after, second):
        earlier = old_checks.get(check.name)
        if (earlier.verdict if earlier else "pass") != check.verdict:
            was, now = (
                f"{c.verdict}: {c.comparison or c.summary}" if c else "" for c in (earlier, check)
            )
            label = f"{check.label} check, size {size}"
            steps.append(_step(check.name, label, was, now, check.file, check.line))
    return steps


def _cells(derivation: Json, index: int) -> dict[tuple[str, str], tuple[object, int]]:
    found = {}
    for attempt in used_attempts(derivation, index):
        for name, value in attempt["cells"].items():
            row = attempt["rows"][name.partition(".")[0]]
            found[name, row["name"]] = value, row["line"]
    return found


def ordered_part_words(change: Json) -> str:
    """The first thing to say of a what-if. Empty where nothing had been selected."""
    if not (ordered := change.get("ordered_part")):
        return ""
    part = f"{change['name']} {change['before']['size']} as ordered"
    return f"{part} {_STILL_DOES[ordered['verdict']]}. {ordered['reason']}".strip()


def change_blocks(change: Json, lead: str = "") -> list[Block]:
    before, after = answer_words(change["before"]), answer_words(change["after"])
    move = f"{before} -> {after}" if before != after else f"still {after}"
    rows = [
        (s["label"], s["before"], s["after"], f"{s['file']}:{s['line'] or 1}" if s["file"] else "")
        for s in change["steps"]
    ]
    codes = [change[side]["order_code"] for side in ("before", "after")]
    is_rebuilt = change["direction"] == "same" and codes[0] != codes[1]
    how = "in another build" if is_rebuilt else _MOVES[change["direction"]]
    title, ordered = f"{lead}{change['name']}: {move} ({how})", ordered_part_words(change)
    blocks: list[Block] = [Heading(title)]
    if ordered:
        verdict, _, reason = ordered.partition(". ")
        blocks = [Heading(verdict.rstrip(".")), Paragraph(f"{reason} {title}.".strip())]
    blocks.append(Table(("Step", "Before", "After", "Where"), rows))
    if change["direction"] != "same":
        blocks.append(Paragraph(change["after"]["reason"]))
    elif codes[0] != codes[1]:
        blocks.append(Paragraph(f"The build changes, from {codes[0]} to {codes[1]}."))
    return blocks
