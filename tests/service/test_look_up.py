"""Looking something up without a duty. The figures are the printed ones."""

import json

import pytest

from kb.loader import load_book
from torquetrace.app.excerpts.content import content_of
from torquetrace.app.look_up_excerpts import Query, look_up


def found(book, **query):
    return {t["title"]: t for t in content_of(look_up(book, Query(**query)), book)["found"]}


def column(table, heading):
    return [row[table["columns"].index(heading)] for row in table["rows"]]


@pytest.mark.parametrize(
    "query",
    [
        {"catalogue": "hrc", "size": "150"},
        {"catalogue": "flex", "table": "bushes", "size": "D 80"},
        {"words": "TKmax"},
        {"catalogue": "pex"},
    ],
)
def test_every_door_gives_the_same(query, assistant, api, invoke):
    content = assistant.ask("look_up", **query)[1]
    assert content["found"]
    assert content.items() <= api.get("/v1/look-up", params=query).json().items()
    flags = [f"--{k}={value}" if k != "catalogue" else value for k, value in query.items()]
    assert json.loads(invoke("catalogues", *flags, "--format", "json").stdout) == content


@pytest.mark.parametrize(
    "query",
    [
        {"size": "hrc150"},
        {"size": "Tecnamic HRC 150"},
        {"catalogue": "HRC", "size": 150},
        {"words": "how heavy is an HRC 150?"},
    ],
)
def test_a_size_as_people_write_it(book, query):
    assert column(found(book, **query)["HRC: Sizes"], "Weight [kg]") == [7.11]


def test_a_data_sheet_has_only_the_bushes_that_go_with_the_size(book):
    assert column(found(book, size="D 80")["FLEX: Bushes"], "Bush") == ["2012", "2517"]


def test_a_data_sheet_says_when_its_limits_hold_and_gives_stiffness_in_one_unit(book):
    told = column(found(book, size="HRC 130")["HRC: What sets it apart"], "Text")
    assert "0.4 mm radial, 0.8 mm axial or 1°; less when combined or above 600 rpm" in told
    told = column(found(book, size="FD-C 116-6")["FD-C: What sets it apart"], "Text")
    assert "154800 Nm/rad with the 100 mm spacer" in told


def test_a_type_called_a_is_not_taken_for_the_article(book):
    (table,) = found(book, catalogue="pex", table="types", words="A").values()
    assert {cell for row in table["rows"] for cell in row} & {"A", "B"} == {"A"}


def test_a_figure_picks_its_band_in_any_unit(book):
    (table,) = found(book, catalogue="hrc", table="ST", words="122 °F").values()
    assert table["rows"] == [[40, 60, 1.5]]


def test_every_size_has_a_sheet_that_fits_an_answer_whole(assistant, book):
    for catalogue in book.catalogues.values():
        for size in catalogue.sizes:
            text, content = assistant.ask("look_up", catalogue=catalogue.id, size=size)
            assert text.startswith(f"Data sheet of {catalogue.name} {size}.")
            assert "Left out" not in text
            assert all(table["source"] for table in content["found"])


def test_a_long_table_says_what_is_left_out_and_how_to_see_it(assistant, api):
    text, content = assistant.ask("look_up", table="hubs")
    whole = api.get("/v1/look-up", params={"table": "hubs"}).json()["found"][0]
    assert len(text) < 8000 and "narrow it with size or words" in text
    assert len(content["found"][0]["rows"]) + content["found"][0]["left_out"] == len(whole["rows"])


def test_us_units_keep_the_printed_figure_beside_them(invoke):
    # 600 Nm / 0.112985 = 5310.4 lbf·in.
    shown = invoke("catalogues", "hrc", "--size", "150", "--units", "us").stdout
    assert "5310.4 lbf·in (600 Nm)" in shown


def test_an_edited_figure_is_not_given_as_the_makers(rules_copy, edit):
    edit(rules_copy / "hrc/sizes.csv", "150,3600,600,", "150,3600,650,")
    sizes = found(load_book(rules_copy), size="HRC 150")["HRC: Sizes"]
    assert column(sizes, "Nominal torque [Nm]") == [650]
    assert any("printed 600" in note and "House rule" in note for note in sizes["notes"])


def test_a_correction_is_shown_with_what_is_printed(book):
    notes = found(book, catalogue="hrc", table="load classes")["HRC: Load classes"]["notes"]
    assert any("Mixers (printed G) – Corrected" in note for note in notes)


def test_a_discontinued_size_says_so(rules_copy):
    with (rules_copy / "common/company/discontinued.csv").open("a", encoding="utf-8") as file:
        file.write("hrc,150,,,No longer stocked\n")
    assert "It is DISCONTINUED." in look_up(load_book(rules_copy), Query(size="HRC 150")).summary


def test_a_released_book_has_no_glossary_and_is_looked_up_all_the_same(released_book):
    assert column(found(released_book, size="HRC 150")["HRC: Hubs"], "Max bore [mm]") == [
        70,
        50,
        50,
    ]
    assert "Terms" in found(released_book, words="ambient temperature")


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"catalogue": "flax"}, "Did you mean 'flex'"),
        ({"size": "110"}, "needs its catalogue: put the catalogue's name before it"),
        ({"catalogue": "hrc", "size": "140"}, "HRC has 70, 90, 110, 130, 150, 180, 230, 280"),
        ({"table": "delivery times"}, "there is no table 'delivery times'"),
        ({"words": "oil " * 100}, "Give a few plain words"),
    ],
)
def test_bad_queries_are_refused_with_their_cause(api, query, cause):
    reply = api.get("/v1/look-up", params=query)
    assert reply.status_code == 422
    assert cause in reply.json()["detail"]
