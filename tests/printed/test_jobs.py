"""The everyday jobs, without their pages. All new figures are made up."""

import pytest

from engine.decision import Engine
from engine.errors import InputError
from kb.loader import load_book
from torquetrace.authoring.cases import run_cases
from torquetrace.authoring.cases_accepting import accepted
from torquetrace.authoring.editions import editions_entered, entered
from torquetrace.authoring.edits.pasting import pasted
from torquetrace.authoring.jobs import JOBS
from torquetrace.authoring.printed import signed
from torquetrace.authoring.sheets import sheets_of

FACTORS = "hrc/factors.yaml"


def done(book, name, typed, subject="", variant=""):
    """`typed` goes by the labels that a user sees."""
    job = JOBS[name](book, subject, variant)
    names = {field.label: field.name for field in job.fields()}
    return job.done({names[label]: text for label, text in typed.items()})


def test_a_form_that_is_sent_as_it_stands_changes_nothing(book):
    for name in ("wording", "figures"):
        for subject in JOBS[name](book).subjects():
            assert done(book, name, {}, subject) == book.files


@pytest.mark.sampled
@pytest.mark.parametrize("catalogue", ["flex", "hrc", "pex", "fd-c", "stemflex"])
def test_a_size_that_copies_the_largest_is_built_like_it(book, catalogue):
    one = load_book({n: t for n, t in book.files.items() if n.startswith(("common/", catalogue))})
    job = JOBS["size"](one)
    typed = {field.name: field.value or field.example for field in job.fields()}
    grown = load_book(job.done(typed | {"size": "New"})).catalogues[catalogue]
    assert grown.sizes == (*one.catalogues[catalogue].sizes, "New")
    by_size = [group.options for group in grown.groups if group.by_size]
    assert [len(options[-1]) for options in by_size] == [len(options[-2]) for options in by_size]


def test_no_figure_of_another_size_is_taken_over(hrc):
    with pytest.raises(InputError) as refused:
        done(hrc, "size", {"Name of the size": "320", "Sizes, Nominal torque": "5000"})
    assert "hrc/sizes.csv:0:max_speed" in refused.value.problems


def test_whatever_is_offered_can_be_discontinued(book):
    files = dict(book.files)
    for catalogue in book.catalogues:
        job = JOBS["discontinue"](book, catalogue)
        for what in list(next(job.fields()).choices)[::7]:
            added = job.done({"what": what, "reason": "Gone."})["common/company/discontinued.csv"]
            files["common/company/discontinued.csv"] += added.splitlines(True)[-1]
    assert all(
        any(c.of_supply for c in each.checks) for each in load_book(files).catalogues.values()
    )


@pytest.mark.parametrize("name", ["Olive presses", "Almazara", "Grape pump", "搅碎机"])
def test_a_new_machine_is_found_by_its_name(hrc, answer, name):
    typed = {"Name of the machine": name, "Size it like": "stone/crusher", "Why": "As heavy."}
    book = load_book(done(hrc, "machine", typed))
    assert answer(book, machine=f"{name} 2")["service_factor"] == 2.5


def test_a_limit_keeps_its_unit_and_an_empty_note_goes(book):
    files = {n: t for n, t in book.files.items() if n.startswith(("common/", "fd-c/"))}
    job = JOBS["wording"](load_book(files), "fd-c")
    limit = next(field for field in job.fields() if field.value == "3000 mm")
    note = next(field for field in job.fields() if field.kind == "text")
    changed = load_book(job.done({limit.name: "2500,5", note.name: ""})).catalogues["fd-c"]
    assert "dbse <= 2500.5 mm" in [check.require.text for check in changed.checks]
    assert len(changed.notes) == len(job.book.catalogues["fd-c"].notes) - 1


def test_accepted_cases_pass(hrc, changed):
    book = changed(
        (FACTORS, "{G: 1,   M: 1.75, S: 2.5}", "{G: 1.125, M: 9, S: {refer: Ask.}}"),
        ("hrc/checks.yaml", "the maker advises a review to DIN 740", "ask us"),
    )
    failures = run_cases(book).failures
    assert len(failures) > 20
    assert run_cases(load_book(accepted(book.files, failures))).passed


@pytest.fixture(scope="module")
def acme(hrc):
    typed = {"Name of the range": "Acme: #1", "Maker": "Acme", "Kind of coupling": "Grid"}
    return load_book(done(hrc, "catalogue", typed))


def paste(book, sheet, text):
    return load_book(pasted(book.files, sheets_of(book)[f"acme-1/{sheet}"], text))


@pytest.mark.parametrize(
    ("text", "rated"),
    [
        ("A\t50\t14 000\t8\t20\r\nB\t400,5\t4000\t10\t40\r\n\r\n", 400.5),
        ("Type;Max speed (rpm);Rating;Min bore;Max bore;Mass [kg]\nB;4000;400;10;40;2,5", 400),
        ("\tSize\tRating [kNm]\tmax_speed\tmin bore\tMAX BORE\t\n\tB\t0.4\t4000\t10\t40\t", 400),
    ],
)
def test_sizes_are_pasted_with_or_without_headings(acme, text, rated):
    duty = {"torque": 300, "speed": 1500, "load_class": "G"}
    book = paste(acme, "sizes.csv", text)
    (result,) = Engine(book).decide(duty, ["acme-1"]).record()["results"]
    assert (result["size"], result["rated_torque"]) == ("B", rated)


def test_factor_tables_and_bands_are_pasted_too(acme):
    rows = ["Piston engine\t3\t2\t4", "Electric motor\t1,6\t1.1\trefer: Ask.", "turbine\t1\t1\t1"]
    book = paste(
        acme, "operating_factor", "\n".join(["\tM\tG\tS", *rows, "hydraulic_motor\t1\t1\t1"])
    )
    book = paste(book, "temperature_factor", "-30\t\t25\t\t1\n\t25\t60\t\t1,25")
    duty = {"torque": 100, "speed": 1500, "load_class": "M", "ambient": 30}
    assert Engine(book).decide(duty, ["acme-1"]).selections[0].facts["service_factor"] == 2


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("A\t50", "this has 2 columns"),
        ("Size\tTorque\tMax speed\tMin bore\tMax bore\nA\t1\t2\t3\t4", "lack 'Rating [Nm]'"),
        ("Size\tRating\tMax speed\tMin bore\tMax bore", "no rows"),
        ("Size\tRating [nope]\tMax speed\tMin bore\tMax bore\nA\t1\t2\t3\t4", "in the headings"),
        (" \n", "paste 1 to"),
    ],
)
def test_a_paste_that_cannot_be_placed_says_why(acme, text, words):
    with pytest.raises(InputError) as refused:
        paste(acme, "sizes.csv", text)
    assert words in refused.value.problems["pasted"]


def test_an_edition_takes_the_new_figures_and_leaves_earlier_house_changes(hrc, changed, answer):
    house = changed((FACTORS, "value: 1.2}", "value: 1.25}"))
    house = load_book(signed(hrc, house, "ann", "2027-01-04", "Hot halls"))
    draft = changed((FACTORS, "M: 1.75", "M: 1.6"), book=house)
    new = load_book(entered(draft, "hrc", "March 2027"))
    assert editions_entered(house, new) == ["HRC, March 2027"]
    result = answer(load_book(signed(house, new, "bob", "2027-02-01", "New print")), ambient=35)
    factors = {f["name"]: (f["value"], f["basis"], f["reason"][:14]) for f in result["factors"]}
    assert factors["operating_factor"] == (1.6, "catalogue", "")
    assert factors["temperature_factor"] == (1.25, "house", "Changed by ann")
    assert result["edition"] == "March 2027"
    assert load_book(entered(draft, "hrc", "March 2027", everything=True)).departures["hrc"] == {}
    again = changed((FACTORS, "M: 1.6", "M: 1.75"), book=new)
    assert "1.6" in [departure.printed for departure in again.departures["hrc"].values()]
