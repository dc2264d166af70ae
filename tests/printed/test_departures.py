"""Whatever differs from the record of the print is a house rule, with nobody marking it."""

import random
import re

import pytest

from engine.decision import Engine
from explain.view import ResultView
from kb.lint import check_book
from kb.loader import load_book, read_book
from kb.printed.ledger import UNRECORDED
from kb.printed.record import read_records
from torquetrace.authoring.cases_format import read_cases
from torquetrace.authoring.printed import shipped_records
from torquetrace.authoring.sheets import sheets_of

FACTORS, CHECKS, SIZES = "hrc/factors.yaml", "hrc/checks.yaml", "hrc/sizes.csv"
PEAK = """  - check: peak
    label: Peak torque
    source: Technical data
    require: peak_torque <= peak_rating
"""


def factor(result, name):
    (found,) = (factor for factor in result["factors"] if factor["name"] == name)
    return found["value"], found["basis"], found["printed"], found["reason"]


def edit_notes(result):
    return [note for note in result["notes"] if UNRECORDED in note]


def test_the_shipped_records_are_current(book):
    assert read_records(book.files) == shipped_records(book.files), "run: make record"
    assert not any(book.departures.values())


@pytest.mark.parametrize(
    "cell",
    [
        "1.3",
        "{value: 1.3, basis: catalogue}",
        "{value: 1.3, basis: corrected, printed: 1.3, reason: Misprint.}",
        "{value: 1.3, basis: assumed, reason: Misprint.}",
    ],
)
def test_an_edited_cell_is_house_whatever_it_claims(changed, answer, cell):
    book = changed((FACTORS, "M: 1.75", f"M: {cell}"))
    result = answer(book)
    assert factor(result, "operating_factor")[:3] == (1.3, "house", "1.75")
    assert "house" in result["rests_on"]
    (note,) = edit_notes(result)
    assert note.startswith("Operating factor: 1.3 (house rule; the catalogue prints 1.75).")
    assert factor(answer(book, load_class="S"), "operating_factor") == (2.5, "catalogue", "", "")
    cells = sheets_of(book)["hrc/operating_factor"].rows[0].cells
    assert [(cells[key].basis, cells[key].printed) for key in "GM"] == [("", ""), ("house", "1.75")]


def test_an_author_s_own_reason_is_kept(changed, answer):
    cell = "M: {value: 2, basis: house, reason: Two failed in 2025.}"
    found = factor(answer(changed((FACTORS, "M: 1.75", cell))), "operating_factor")
    assert found == (2, "house", "1.75", f"Two failed in 2025. {UNRECORDED}")


@pytest.mark.parametrize(
    ("edit", "name", "printed"),
    [
        (
            (FACTORS, "below: 30 °C, value: 1.0", "below: 30 °C, value: 1.1"),
            "temperature_factor",
            "1.0",
        ),
        (
            (FACTORS, "above: -20 °C", "above: -40 °C"),
            "temperature_factor",
            "1.0 (above -20 °C below 30 °C)",
        ),
        (
            (FACTORS, "* temperature_factor", "* temperature_factor * 0.9"),
            "service_factor",
            "operating_factor * temperature_factor",
        ),
        (
            (FACTORS, "    symbol: ST\n", "    when: speed > 0\n"),
            "temperature_factor",
            "without a condition",
        ),
    ],
)
def test_bands_formulas_and_conditions(changed, answer, edit, name, printed):
    assert factor(answer(changed(edit)), name)[1:] == ("house", printed, UNRECORDED)


def test_spelling_wording_and_order_are_no_departure(hrc, changed):
    excel = hrc.files[SIZES].replace(",", ";").replace(".", ",").replace("1,00;", "1;")
    book = changed(
        (FACTORS, "value: 1.0}", "value: 1.00}  # as printed"),
        (FACTORS, "operating_factor * temp", "operating_factor*temp"),
        (FACTORS, "label: Operating factor", "label: Duty factor"),
        (SIZES, hrc.files[SIZES], excel),
        (CHECKS, PEAK, ""),
        (FACTORS, "rules:\n", f"rules:\n{PEAK}"),
    )
    assert book.departures["hrc"] == {}


def test_a_unit_that_was_changed_changes_every_figure_under_it(changed):
    book = changed((SIZES, "weight [kg]", "weight [lb]"))
    printed = [departure.printed for departure in book.departures["hrc"].values()]
    assert printed[:2] == ["1.00 kg", "1.17 kg"] and len(printed) == 8


def test_an_edited_rating_marks_the_checks_that_read_it(changed, answer):
    result = answer(changed((SIZES, "130,4100,315,", "130,4100,515,")))
    assert result["size"] == "130"
    assert [note.partition(". ")[0] for note in edit_notes(result)] == [
        "Size nominal torque: 515 Nm (house rule; the catalogue prints 315 Nm)"
    ]
    checks = {check.label: check for check in ResultView(result).checks}
    assert (checks["Torque"].basis, checks["Top speed"].basis) == ("house", "catalogue")
    assert "the catalogue prints 315 Nm" in checks["Torque"].reason
    assert result["data_sheet"][0]["source"] == "Technical data (house rule: nominal torque)"


def test_an_edit_that_rules_out_a_smaller_size_is_told(changed, answer):
    book = changed((SIZES, "150,3600,600,", "150,3600,400,"))
    result = answer(book)
    assert result["size"] == "180"
    assert edit_notes(result)[0].startswith("Nominal torque of size 150: 400 Nm (house rule; ")
    # 1337 Nm is too much for 180 as it is printed, and 150 has no say.
    assert edit_notes(answer(book, power=120)) == []


def test_a_row_that_is_lost_does_not_let_another_table_pass_for_print(hrc, changed, answer):
    row = next(line for line in hrc.files["hrc/load_classes.csv"].split("\n")[1:] if line)
    machine, printed = row.split(",")[:2]
    result = answer(changed(("hrc/load_classes.csv", f"{row}\n", "")), machine=machine)
    assert factor(result, "load_class")[1:3] == ("house", printed)


def test_a_removed_check_is_told_where_it_would_have_been_made(changed, answer):
    book = changed((CHECKS, PEAK, ""))
    result = answer(book, peak_torque=5000)
    assert edit_notes(result) == [
        "The catalogue's check 'Peak torque' (peak_torque <= peak_rating) was removed from the "
        f"rules. {UNRECORDED}"
    ]
    assert "peak torque (its check was removed)" in result["not_checked"]
    assert edit_notes(answer(book)) == []


@pytest.mark.parametrize(
    ("edit", "duty", "words"),
    [
        (
            (CHECKS, "when: oil", "when: oil and speed > 9000 rpm"),
            {"oil": "yes"},
            "'Oil' (element.oil_resistant) no longer applies",
        ),
        (
            ("hrc/catalogue.yaml", "    - {file: common/starting.yaml}\n", ""),
            {"starting_torque_ratio": 3},
            "<= peak_rating) was removed",
        ),
    ],
)
def test_so_is_one_that_was_narrowed_or_is_no_longer_used(changed, answer, edit, duty, words):
    book = changed(edit)
    assert any(words in note for note in edit_notes(answer(book, **duty)))
    assert edit_notes(answer(book)) == []


def test_a_row_that_hides_another_table_s_gives_its_figure(hrc, changed, answer):
    name = "hrc/load_classes.csv"
    book = changed((name, hrc.files[name], f"{hrc.files[name]}stone/crusher,G,,,\n"))
    assert factor(answer(book, machine="stone/crusher"), "load_class")[:3] == ("G", "house", "S")


@pytest.mark.parametrize(
    ("edit", "duty", "start"),
    [
        (
            ("hrc/motor_table.csv", "225M,1500,45,150", "225M,1500,45,110"),
            {"motor_frame": "225M"},
            "Motor table size: 110",
        ),
        (
            ("common/misalignment.yaml", "count(", "0 * count("),
            {"radial_misalignment": 0.1},
            "Kinds of misalignment: 0",
        ),
    ],
)
def test_an_edit_that_only_suggests_or_switches_a_check_off_is_told(
    changed, answer, edit, duty, start
):
    (note,) = edit_notes(answer(changed(edit), **duty))
    assert note.startswith(start)


def test_a_changed_assumption_is_told_where_it_is_assumed(changed, answer):
    book = changed(("common/inputs.yaml", "assume: 20\n", "assume: 25\n"))
    assert edit_notes(answer(book)) == [
        f"Ambient temperature: 25 °C (assumed). It was 20. {UNRECORDED}"
    ]
    assert edit_notes(answer(book, ambient=25)) == []


def test_what_was_a_house_rule_is_not_said_to_be_printed(changed):
    book = changed(("hrc/catalogue.yaml", "HRC {size.size},", "HRC-{size.size},"))
    (departure,) = book.departures["hrc"].values()
    assert departure.printed == "" and departure.reason.startswith("It was HRC {size.size},")


@pytest.mark.parametrize("cell", ["0.5", "1.5"])
def test_on_an_edge_an_edit_to_the_band_that_is_not_taken_is_told(changed, answer, cell):
    book = changed((FACTORS, "value: 1.8}", f"value: {cell}}}"))
    result = answer(book, ambient=60)
    assert factor(result, "temperature_factor")[:2] == (1.5, "house")
    (note,) = edit_notes(result)
    assert f"The other band was changed from 1.8 to {cell}." in note


@pytest.mark.parametrize("edited", ["G", "M"])
def test_an_edit_that_lets_the_given_class_stand_is_told(hrc, changed, answer, edited):
    name = "hrc/load_classes.csv"
    book = changed((name, hrc.files[name], f"{hrc.files[name]}stone/crusher,{edited},,,\n"))
    (note,) = edit_notes(answer(book, machine="stone/crusher", load_class="M"))
    assert "as given; the rules say" in note and "the catalogue prints S" in note


def test_an_edit_that_turns_a_refusal_into_a_referral_is_told(changed, answer):
    result = answer(changed(("hrc/elements.csv", ",80,", ",300,")), ambient=120)
    assert result["status"] == "refer"
    assert "the catalogue prints 80 °C" in edit_notes(result)[0]


def test_a_rule_that_no_longer_gives_its_fact_is_told(changed, answer):
    book = changed((FACTORS, "    symbol: ST\n", "    when: speed > 2000 rpm\n"))
    (note,) = edit_notes(answer(book))
    assert "rule for 'Temperature factor' no longer applies to this duty" in note


def test_a_table_that_now_ends_sooner_is_told_where_it_refers(changed, answer):
    book = changed(("common/tecnamic.yaml", "{from: 1, to: 3,", "{from: 3, to: 3,"))
    result = answer(book, driver="piston_engine", cylinders=2)
    assert result["status"] == "refer"
    assert "the catalogue prints piston_1_to_3 (from 1 to 3)" in edit_notes(result)[0]


def test_an_edit_to_one_of_the_machines_that_the_words_fit_is_told(changed, answer):
    row = "Plastic industry machines,Calenders,"
    book = changed(("common/machines.csv", f"{row}M", f"{row}G"))
    result = answer(book, machine="calender", load_class=None)
    assert result["status"] == "needs_input"
    (note,) = edit_notes(result)
    assert "Calenders: G" in note and "the catalogue prints M" in note


NO_TYPE_S = """  - offer: no_type_s
    label: No type S
    source: Technical data
    when: type.design == 'S'
    require: speed < 1 rpm
"""


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("designs.csv", "S,S,2,bored", "S,S,1,bored", "Type packs: 1 (house rule; the catalogue "),
        ("designs.csv", "S,S,2,bored", "S,S,2,shrink_disc", "line 2 was changed from bored, and"),
        ("catalogue.yaml", "  - offer: hub_asked", f"{NO_TYPE_S}  - offer: hub_asked", "No type S"),
        (
            "catalogue.yaml",
            "file: type_s.csv\n",
            "file: type_s.csv\n    where: type_s.size == '70-6'\n",
            "The rule for part 'Type S' was changed",
        ),
    ],
)
def test_an_edit_that_keeps_a_build_from_being_tried_is_told(book, file, old, new, words):
    files = {n: t for n, t in book.files.items() if n.startswith(("fd-c/", "common/"))}
    edited = files | {f"fd-c/{file}": files[f"fd-c/{file}"].replace(old, new, 1)}
    duty = {"power": 75, "speed": 1500, "machine": "gear pump"}
    (result,) = Engine(load_book(edited)).decide(duty).record()["results"]
    assert result["build"]["type"] == "SX"
    assert any(words in note for note in edit_notes(result)), result["notes"]
    assert len(edit_notes(result)) <= 2


def outcome(result):
    keys = ("status", "size", "build", "service_factor", "required_torque", "rated_torque")
    return [result[key] for key in keys]


@pytest.mark.long
@pytest.mark.parametrize("catalogue", ["flex", "hrc", "pex", "fd-c", "stemflex"])
def test_no_answer_changes_without_saying_so(book, catalogue):
    """Figures that the cases' answers cite are changed at random."""
    files = {n: t for n, t in book.files.items() if n.startswith((f"{catalogue}/", "common/"))}
    printed, chance = Engine(load_book(files)), random.Random(1)
    duties = [case.duty for case in read_cases(printed.book)[0] if not case.overrides]
    told = 0
    for _ in range(15):
        asked = chance.sample(duties, 8)
        before = [printed.decide(duty).record()["results"][0] for duty in asked]
        nodes = ResultView(before[0]).explanation.nodes.values()
        cells = sorted({(n["file"], n["line"]) for n in nodes if n["kind"] == "cell"})
        edited = dict(files)
        for file, line in chance.sample(cells, min(len(cells), 3)):
            lines, by = edited[file].split("\n"), chance.choice([0.5, 2])
            head, mark, rest = lines[line - 1].rpartition("value: ")
            if not mark:
                head, mark, rest = lines[line - 1].partition("," if file.endswith("csv") else "{")
            rest = re.sub(
                r"(?<![\w.])[\d.]+(?=[,}])", lambda n, by=by: f"{float(n[0]) * by:.4f}", rest
            )
            lines[line - 1] = head + mark + rest
            if read_book(trial := edited | {file: "\n".join(lines)}).book:
                edited = trial
        engine = Engine(load_book(edited))
        for duty, old in zip(asked, before, strict=True):
            new = engine.decide(duty).record()["results"][0]
            if outcome(new) != outcome(old):
                told += 1
                assert edit_notes(new), (duty, outcome(old), outcome(new))
    assert told


def test_an_edition_that_is_only_named_is_not_cited(hrc, answer):
    name = "hrc/catalogue.yaml"
    files = {**hrc.files, name: hrc.files[name].replace("edition: none", "edition: 2027")}
    book, warnings = check_book(files)
    assert answer(book)["edition"] is None
    assert "edition-not-entered" in [warning.code for warning in warnings]


def test_a_page_is_cited_with_its_heading(changed, answer):
    book = changed(
        (FACTORS, "    symbol: S\n", "    symbol: S\n    page: 4\n"),
        (FACTORS, "S: 2.5}", "S: {value: 2.5, page: 5}}"),
    )
    sources = [
        next(
            f["source"] for f in answer(book, **duty)["factors"] if f["name"] == "operating_factor"
        )
        for duty in ({}, {"load_class": "S"})
    ]
    assert sources == ["Operating factor S, page 4", "Operating factor S, page 5"]
