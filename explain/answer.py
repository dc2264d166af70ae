"""A decision for an engineer, verdict first: one catalogue in full, or several side by side."""

from collections.abc import Callable, Mapping

from explain.blocks import Block, Heading, Labelled, Paragraph, Table, under
from explain.steps import CheckView, Json, build_name, check_view, checks_of, show, torque_steps
from kb.numbers import show_apart

STATUS_WORDS = {
    "selected": "selected",
    "no_fit": "no size fits",
    "refer": "refer to the maker",
    "needs_input": "needs input",
}


def percent_used(result: Json) -> str:
    """Reads 100 only if the rating is used to the full."""
    share = result["use"] * 100
    return f"{min(share, 99) if share < 100 - 1e-9 else share:.0f} %"


def headline(result: Json) -> str:
    if "judged" in result and result["status"] == "no_fit":
        return f"{result['name']} {result['judged']['size']} does not do for this duty"
    if not result["size"]:
        return f"{result['name']}: {STATUS_WORDS[result['status']]}"
    rated, required = show_apart(result["rated_torque"], result["required_torque"], short=True)
    return (
        f"{result['name']} {result['size']}: rated {rated} Nm, {required} Nm required "
        f"({percent_used(result)} used)"
    )


def decision_blocks(record: Json, *, in_full: bool = False) -> list[Block]:
    results = record["results"]
    blocks: list[Block] = [] if len(results) == 1 else _comparison(results)
    if len(results) == 1 or in_full:
        blocks += [block for result in results for block in result_blocks(result)]
        blocks += question_blocks(record)
    else:
        blocks += [*question_blocks(record), *_briefly(results)]
    return [*blocks, _footer(record)]


def result_blocks(result: Json) -> list[Block]:
    rows = [
        (step.label, step.shown, step.detail, step.provenance)
        for step in torque_steps(result)
        if not step.quiet or step.basis != "catalogue"
    ]
    lines = _why_lines(result) if result["size"] else [("Why", result["reason"])]
    lines += _preliminary(result)
    lines += under("Assumed", filter(None, ["; ".join(a["text"] for a in result["assumptions"])]))
    lines += under("Not checked", filter(None, ["; ".join(result["not_checked"])]))
    lines += under("Notes", result["notes"])
    lines += under("Data sheet", filter(None, map(_sheet_line, result["data_sheet"])))
    table = Table(("Step", "Value", "How", "Source"), rows, header_in_text=False)
    return [Heading(headline(result)), table, *_margins(result), Labelled(lines)]


def _margins(result: Json) -> list[Block]:
    """Every check of a size that was judged."""
    derivation = result["derivation"]
    checks = checks_of(derivation, derivation["shown"]) if "judged" in result else []
    rows = [
        (c.label, c.verdict.replace("_", " "), c.comparison or c.summary, c.shown_margin)
        for c in checks
    ]
    return [Table(("Check", "Verdict", "Figures", "Margin"), rows)] if rows else []


def _why_lines(result: Json) -> list[tuple[str, str]]:
    derivation, lines = result["derivation"], []
    decided, mark, rest = result["reason"].partition(" Why not ")
    if mark:
        size, _, obstacles = rest.partition("? ")
        lines.append((f"Why not {size}?", obstacles))
    lines.append(("Why" if "judged" in result else "Why this size", decided))
    checks = [] if "judged" in result else checks_of(derivation, derivation["shown"])
    lines += under("Passed", (f"{c.label}: {c.summary}" for c in checks if _is_telling(c)))
    attempts = (*derivation["sizes"][derivation["shown"]]["attempts"], *derivation["general"])
    passed_over = [
        f"{build_name(derivation, attempt)}: {check_view(derivation, attempt['checks'][0]).text}"
        for attempt in attempts
        if not attempt["used"]
    ]
    if len(passed_over) > 4:
        passed_over[3:] = [f"and {len(passed_over) - 3} more builds"]
    lines += under("Passed over", passed_over)
    return lines + under("Order code", filter(None, [result["order_code"]]))


def _is_telling(check: CheckView) -> bool:
    return check.verdict == "pass" and bool(check.comparison)


def _preliminary(result: Json) -> list[tuple[str, str]]:
    suggested = result["preliminary"]
    return [("Motor table", f"{suggested['size']}. {suggested['reason']}")] if suggested else []


def _sheet_line(part: Json) -> str:
    figures = [
        f"{column.replace('_', ' ')} {show(value, part['units'].get(column, ''))}"
        for column, value in part["values"].items()
        if isinstance(value, float)
    ]
    return f"{part['label']} {part['name']}: {', '.join(figures)}" if figures else ""


def _comparison(results: list[Json]) -> list[Block]:
    extras = {item["name"]: item["label"] for result in results for item in result["compared"]}
    header = ("Catalogue", "Size", "Factor", "Required", "Rated", "Use", *extras.values())
    rows = []
    for result in results:
        compared = {item["name"]: show(item["value"], item["unit"]) for item in result["compared"]}
        figures = [("service_factor", ""), ("required_torque", "Nm"), ("rated_torque", "Nm")]
        rows.append(
            (
                result["name"],
                result["size"] or STATUS_WORDS[result["status"]],
                *("-" if result[key] is None else show(result[key], unit) for key, unit in figures),
                percent_used(result) if result["size"] else "-",
                *(compared.get(name, "-") for name in extras),
                result["decided_by"] or ("smallest size" if result["size"] else "-"),
            )
        )
    selected = sum(bool(result["size"]) for result in results)
    title = f"{selected} of {len(results)} catalogues have a size for this duty"
    return [Heading(title), Table((*header, "Decided by"), rows)]


def gathered(results: list[Json], texts_of: Callable[[Json], list[str]]) -> list[str]:
    """Each text once, naming the catalogues that say it unless all of them do."""
    sayers: dict[str, list[str]] = {}
    for result in results:
        for text in texts_of(result):
            sayers.setdefault(text, []).append(result["name"])
    together: dict[str, list[str]] = {}
    for text, names in sayers.items():
        together.setdefault("" if len(names) == len(results) else ", ".join(names), []).append(text)
    lines = []
    for names_text, texts in sorted(together.items(), key=lambda pair: bool(pair[0])):
        joined = texts if texts[0].endswith(".") else ["; ".join(texts)]
        lines += [f"{names_text}: {text}" if names_text else text for text in joined]
    return lines


def _briefly(results: list[Json]) -> list[Block]:
    refused = [result for result in results if result["status"] in ("no_fit", "refer")]
    selected = [result for result in results if result["size"]]
    lines = under("No size", (f"{result['name']}: {result['reason']}" for result in refused))
    lines += under("Order codes", filter(None, (result["order_code"] for result in selected)))
    lines += under(
        "Motor tables", (f"{r['name']} {text}" for r in results for _, text in _preliminary(r))
    )
    lines += under("Assumed", gathered(selected, lambda r: [a["text"] for a in r["assumptions"]]))
    lines += under("Not checked", gathered(selected, lambda result: result["not_checked"]))
    lines += under("Notes", gathered(results, lambda result: result["notes"]))
    return [Heading("Details"), Labelled(lines)] if lines else []


def question_blocks(record: Json) -> list[Block]:
    names = {result["catalogue"]: result["name"] for result in record["results"]}
    blocks: list[Block] = [Heading("Questions")] if record["questions"] else []
    for question in record["questions"]:
        askers = ", ".join(names[catalogue] for catalogue in question["catalogues"])
        unit = f" in {question['unit']}" if question["unit"] else ""
        wanted = " or ".join([question["input"] + unit, *question["instead"]])
        why = "" if question["why"].endswith(": not given.") else f" {question['why']}"
        text = f"{question['question']}{why} Give {wanted} (for {askers})."
        choices = [
            (c["value"], c["label"] if c["label"] != c["value"] else "", sizes_of_choice(c, names))
            for c in question["choices"]
        ]
        width = 3 if any(sizes for _, _, sizes in choices) else 2
        header, rows = ("Answer", "Meaning", "Gives")[:width], [row[:width] for row in choices]
        blocks += [Paragraph(text), Table(header, rows, header_in_text=False)]
    return blocks


def sizes_of_choice(choice: Json, names: Mapping[str, str]) -> str:
    """The sizes that an answer would give, in the catalogues that `names` has."""
    sizes = choice.get("sizes", {})
    return ", ".join(f"{name} {sizes[key]}" for key, name in names.items() if sizes.get(key))


def _footer(record: Json) -> Block:
    told = []
    for item in record["inputs"]:
        typed, read = show(item["typed"]), item["read_as"]
        plain = not read or read.replace(" ", "").startswith(typed.replace(" ", ""))
        told.append(f"{item['label'].lower()} {read or typed}" + ("" if plain else f" ('{typed}')"))
    lines = under("Duty", filter(None, ["; ".join(told)]))
    lines += under("Reference", filter(None, [record.get("reference")]))
    if record["id"]:
        lines.append(("Decision", f"{record['id']}, {record['recorded_at']}, by {record['user']}"))
    return Labelled([*lines, ("Rules", record["rules_version"][:12])])
