"""The company's own tables. Sizes are worked from HRC's: 130 is rated 315 Nm, 150 600, 180 950."""

import csv

import pytest

from engine.decision import Engine
from explain.view import ResultView
from explain.why_not import why_not
from kb.lint import check_book
from kb.loader import load_book, read_book
from tests.printed.conftest import MIXER
from torquetrace.authoring.diff import compare_books

# 9550 × 35 / 1500 × 2.5 = 557 Nm, which is 93 % of size 150.
CRUSHER = {"power": 35, "machine": "jaw crusher"}


def files_with(book, **tables):
    names = {f"common/company/{name}.csv": rows for name, rows in tables.items()}
    return {**book.files, **{name: f"{book.files[name]}{rows}\n" for name, rows in names.items()}}


@pytest.fixture(scope="module")
def company(hrc):
    book, diagnostics = check_book(
        files_with(
            hrc,
            margins="Crushers,85,crushers; olive presses,,They jam.\nAll,95,,hrc,Wear.",
            machines="company/olive,Company,Olive presses,chemical/mixers,Runs like one.",
            words="Almazara,company/olive,Our word.",
            drivers="gas_genset,Dual-fuel engine,piston_engine,It has pistons.",
            discontinued="hrc,110,,,No stock.\nhrc,150,hub,F taper bush 2012,Mould lost.",
            figures="hrc,150,K-150,112.50 €,4",
        )
    )
    assert diagnostics == []
    return book


def test_a_margin_is_a_house_step_of_its_own(hrc, company, answer):
    assert answer(hrc, **CRUSHER)["size"] == "150"
    result = answer(company, **CRUSHER)
    assert (result["size"], result["service_factor"]) == ("180", 2.5)
    assert "is over 510 Nm, which is 85 % of the rated 600 Nm" in result["reason"]
    step = ResultView(result).short_chain[-1]
    assert (step.shown, step.detail, step.basis) == ("85 %", "Crushers", "house")
    assert step.reason.startswith("They jam.")


@pytest.mark.parametrize(
    ("machine", "share"),
    [
        ("mixer", "95 %"),
        ("vibrating screen", "85 %"),
        ("olive presses", "85 %"),
        ("Almazara 2", "85 %"),
    ],
)
def test_the_lowest_margin_that_covers_the_machine_counts(company, answer, machine, share):
    assert ResultView(answer(company, machine=machine)).short_chain[-1].shown == share


def test_without_the_machine_its_margin_is_said_to_be_unchecked(company, answer):
    result = answer(company, **CRUSHER | {"machine": None, "load_class": "S"})
    assert result["size"] == "150"
    assert "company margin (it depends on the driven machine)" in result["not_checked"]


def test_the_heaviest_case_takes_the_margin_too(hrc):
    # A piston pump's 557 Nm fit size 150. Class M gives 390 Nm, which is over half of its 600.
    book = load_book(files_with(hrc, margins="Thick,50,viscous,,They clog."))
    decided = Engine(book).decide(MIXER | {"power": 35, "machine": "pump"}, if_unsure="heaviest")
    assert decided.selections[0].size == "180"


def test_a_discontinued_size_is_skipped_and_why_not_says_so(company):
    # 100 Nm is within the 160 Nm of size 110.
    duty = {"torque": 100, "speed": 1500, "load_class": "G"}
    record = Engine(company).decide(duty).record()
    assert record["results"][0]["size"] == "130"
    assert (
        why_not(record, "110")["answers"][0]["summary"]
        == "Availability: Size 110 is discontinued. No stock."
    )


def test_one_that_is_fitted_is_still_judged_on_its_merits(company):
    duty = {"torque": 100, "speed": 1500, "load_class": "G"}
    (result,) = Engine(company).decide(duty, size="110").record()["results"]
    assert (result["status"], result["judged"]["too_small"]) == ("selected", False)
    assert any("Size 110 is discontinued. No stock." in note for note in result["notes"])


def test_a_discontinued_hub_gives_way_to_the_next(hrc, company, answer):
    assert answer(hrc, hub="taper_bush")["build"]["driver_hub"] == "F taper bush 2012"
    result = answer(company, hub="taper_bush")
    assert (result["size"], result["build"]["driven_hub"]) == ("150", "H taper bush 2012")
    assert any("Mould lost." in note for note in result["notes"])


def test_an_added_driver_is_sized_as_its_like(company, answer):
    result = answer(company, driver="dual fuel engine", cylinders=2)
    assert result["service_factor"] == 3
    assert any(
        note.startswith("Driver: Dual-fuel engine is sized as piston engine (house rule).")
        for note in result["notes"]
    )


def test_a_catalogue_s_own_choice_is_referred_by_the_others(book):
    files = {n: t for n, t in book.files.items() if n.startswith(("common/", "hrc/", "pex/"))}
    files["pex/air.yaml"] = "format: 1\nrules: [{extend: driver, file: air.csv}]\n"
    files["pex/air.csv"] = "choice\nair_motor\n"
    results = Engine(load_book(files)).decide(MIXER | {"driver": "air motor"}).record()["results"]
    assert [(r["catalogue"], r["status"]) for r in results] == [
        ("hrc", "refer"),
        ("pex", "selected"),
    ]


def test_the_company_s_figures_are_compared_and_listed(company, answer, invoke, tmp_path):
    own = {item["label"]: item["value"] for item in answer(company)["compared"][2:]}
    assert own == {"Part number": "K-150", "Price": "112.50 €", "Stock": "4"}
    for name, text in company.files.items():
        (tmp_path / "rules" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "rules" / name).write_text(text, encoding="utf-8")
    (tmp_path / "list.csv").write_text("power,speed,machine\n45,1500,mixer\n")
    invoke("batch", "list.csv", "-o", "sized.csv", "--rules", "rules")
    (row,) = csv.DictReader((tmp_path / "sized.csv").read_text("utf-8-sig").splitlines())
    assert (row["company_part_number"], row["company_price"]) == ("K-150", "112.50 €")


@pytest.mark.parametrize(
    ("table", "row", "effects"),
    [
        ("margins", "Crushers,85,crushers,,They jam.", ["larger", "smaller"]),
        ("discontinued", "hrc,110,,,Gone.", ["larger", "smaller"]),
        ("discontinued", "hrc,150,hub,F taper bush 2012,Gone.", ["same", "same"]),
        ("drivers", "air,Air motor,turbine,As even.", ["newly_selected", "withdrawn"]),
    ],
)
def test_a_diff_shows_what_adding_and_removing_a_row_does(hrc, table, row, effects):
    book = load_book(files_with(hrc, **{table: row}))
    reports = compare_books(hrc, book), compare_books(book, hrc)
    assert [change["effect"] for report in reports for change in report["changes"]] == effects


def test_an_assumption_is_not_blamed_for_what_a_margin_does(hrc, changed):
    # HRC's temperature factor is 1 at both 20 and 25 °C.
    warmer = changed(("common/inputs.yaml", "assume: 20\n", "assume: 25\n"))
    book = load_book(files_with(warmer, margins="All,50,,,Wear."))
    effects = {change["file"]: change["effect"] for change in compare_books(hrc, book)["changes"]}
    assert effects == {"common/company/margins.csv": "larger", "common/inputs.yaml": "none_found"}


@pytest.mark.parametrize(
    ("table", "row", "code"),
    [
        ("margins", "Slip,0.85,,,Why.", "wrong-type"),
        ("margins", "Slip,85,crsuhers,,Why.", "unknown-row"),
        ("margins", "Slip,85,,hcr,Why.", "unknown-choice"),
        ("margins", "Slip,85,,,", "missing-reason"),
        ("discontinued", "hrc,155,,,Why.", "unknown-choice"),
        ("discontinued", "hrc,150,hub,Z,Why.", "unknown-row"),
        ("discontinued", "hrc,150,hub,F taper bush 1008,Why.", "unknown-row"),
        ("discontinued", "hrc,,,,Why.", "unknown-choice"),
        ("figures", "hrc,155,a,b,c", "unknown-choice"),
        ("drivers", "air,Air motor,,Why.", "missing-reason"),
        ("drivers", "air,Diesel,turbine,Why.", "duplicate-key"),
    ],
)
def test_a_slip_is_refused_at_its_row(hrc, table, row, code):
    (found,) = read_book(files_with(hrc, **{table: row})).diagnostics
    assert (found.code, *found.at[:2]) == (code, f"common/company/{table}.csv", 3)
