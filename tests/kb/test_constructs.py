import pytest

from kb.diagnostics import RuleBookError
from kb.loader import load_book

BANDS = """
    - derive: factor
      source: Factors
      bands:
        of: ambient
        rows:
          - {from: -20 °C, below: 30 °C, value: 1}
          - {from: 30 °C, to: 104 °F, value: 1.2}
          - {above: 40 °C, to: 60 °C, value: 1.5}
"""
EDGES = """
    - derive: factor
      source: Factors
      bands:
        of: ambient
        rows: [{below: 30 °C, value: 1}, {above: 30 °C, value: 1.2}]
        edges: {take: %s, reason: The table gives the edge to no band.}
"""
CUBE = """
    - derive: factor
      source: Factors
      table:
        blocks: driver
        rows: load
        columns: hours
        values:
          motor:
            G: {up to 10 h: 1, over 10 h: 1.1}
            M: {up to 10 h: 1.5, over 10 h: 1.6}
            S: {up to 10 h: 2, over 10 h: {ask: cylinders, why: It matters here.}}
          turbine: {no_fit: Not for turbines.}
          engine: {refer: Ask the maker.}
"""
LOOKUP = """
    - derive: factor
      source: Factors
      lookup: {file: [own.csv, all.csv], match: {load: load}, take: factor}
"""
LISTS = {
    "own": "load,factor [1],basis,printed,reason\nM,1.75,corrected,17.5,A point slipped.\nG,-,,,",
    "all": "load,factor [1]\nG,1.25\nM,1.5",
}
PLAIN = "- {derive: factor, source: Factors, value: 1.5}\n"


@pytest.mark.parametrize(
    ("ambient", "factor"),
    [(-20.1, "refer"), (-20, 1), (29.9, 1), (30, 1.2), (40, 1.2), (40.1, 1.5), (60.1, "refer")],
)
def test_bands(tiny, ambient, factor):
    assert tiny.factor(BANDS, ambient=ambient) == factor


@pytest.mark.parametrize(("take", "value"), [("larger", 1.2), ("smaller", 1)])
def test_an_edge_that_no_band_claims_is_a_house_rule(tiny, take, value):
    factors = tiny.select(tiny.files(EDGES % take), ambient=30)["factors"]
    assert (value, "house") in [(factor["value"], factor["basis"]) for factor in factors]


@pytest.mark.parametrize(
    ("duty", "factor"),
    [
        ({"load": "M", "hours": 10}, 1.5),
        ({"load": "M", "hours": 10.5}, 1.6),
        ({"load": "S", "hours": 24}, "needs_input"),
        ({"driver": "turbine"}, "no_fit"),
        ({"driver": "engine"}, "refer"),
    ],
)
def test_a_table_on_three_keys(tiny, duty, factor):
    assert tiny.factor(CUBE, **duty) == factor


@pytest.mark.parametrize("otherwise", ["", "        otherwise: {refer: Ask the maker.}"])
@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("1.5, over 10 h: 1.6", "1.5", 12),
        ("engine: {refer: Ask the maker.}", "engine: {G: {refer: Ask.}}", 15),
    ],
)
def test_a_ragged_table_has_a_hole_whatever_applies_outside(tiny, old, new, line, otherwise):
    assert tiny.found(CUBE.replace(old, new) + otherwise) == [("table-hole", line)]


@pytest.mark.parametrize(("load", "factor"), [("M", 1.75), ("G", 1.25), ("S", None)])
def test_a_lookup_takes_the_first_file_that_has_a_value(tiny, load, factor):
    assert tiny.select(tiny.files(LOOKUP, **LISTS), load=load)["service_factor"] == factor


def test_a_cell_knows_its_place_and_basis(tiny):
    factors = tiny.select(tiny.files(LOOKUP, **LISTS), load="M")["factors"]
    cited = [(f["file"], f["line"], f["basis"]) for f in factors if f["name"] == "factor"]
    assert cited == [("tiny/own.csv", 2, "corrected")]


def test_a_blank_cell_does_not_fall_through_to_the_next_file(tiny):
    lists = LISTS | {"own": LISTS["own"].replace("G,-", "G,")}
    assert tiny.found(LOOKUP, **lists) == [("empty-cell", 3)]


def test_a_formula_hands_on_only_its_facts_choices(tiny):
    rules = "- {derive: duty, source: S, choices: [G, M], formula: load%s}\n"
    rules += "- {derive: factor, source: S, table: {rows: duty, values: {G: 1, M: 2}}}"
    assert tiny.found(rules % "") == [("unknown-choice", 3)]
    assert tiny.factor(rules % ", when: load != 'S'", load="M") == 2


def test_a_rating_in_another_unit(tiny):
    sizes = tiny.base["tiny/sizes.csv"].replace("[Nm]", "[lb-in]")
    result = tiny.select(tiny.files(sizes=sizes))
    assert (result["size"], round(result["rated_torque"], 2)) == ("D", 180.78)


def test_parts_are_matched_and_checked(tiny):
    assert tiny.select(tiny.base, power=1, shaft=25)["size"] == "A"
    assert tiny.select(tiny.base, shaft=16)["size"] == "B"
    assert tiny.select(tiny.base, shaft=17)["status"] == "no_fit"


def test_a_dash_is_no_figure(tiny):
    sizes = tiny.base["tiny/sizes.csv"].replace("B,250,5000", "B,250,-")
    assert tiny.select(tiny.files(sizes=sizes))["size"] == "C"


def test_an_offer_leaves_builds_out(tiny):
    offer = "- {offer: no_b, label: Oil, source: S, when: oil, require: size.size != 'B'}"
    files = tiny.files(PLAIN + offer)
    assert [tiny.select(files, oil=oil)["size"] for oil in ("no", "yes")] == ["B", "C"]


def test_a_check_may_refer_instead_of_failing(tiny):
    check = "- {check: oil, label: Oil, source: S, require: not oil, otherwise: {refer: Ask.}}"
    assert tiny.select(tiny.files(PLAIN + check), oil="yes")["status"] == "refer"


def test_words_are_filled_in(tiny):
    rules = PLAIN + "- {derive: order_code, source: S, text: 'T-{size.size}-{shaft|pilot}'}\n"
    rules += "- {note: warm, source: S, when: ambient > 30 °C, text: 'Mind the {ambient}.'}\n"
    rules += "- {unchecked: keys, source: S, text: keyways}"
    warm, cool = (tiny.select(tiny.files(rules), **d) for d in ({"ambient": 35}, {"shaft": 16}))
    assert (warm["order_code"], cool["order_code"]) == ("T-B-pilot", "T-B-16")
    assert "Mind the 35 °C." in str(warm["notes"])
    assert "Mind" not in str(cool["notes"])
    assert "keyways" in str(cool["not_checked"])


def test_a_shared_rule_takes_the_source_of_the_catalogue_that_uses_it(tiny):
    files = tiny.files("- {note: hello, source: S, text: Hello.}")
    files["common/factor.yaml"] = "format: 1\nrules: [{derive: factor, value: 2}]"
    use = "coupling, use: [{file: common/factor.yaml, source: Table 9}]}"
    files["tiny/catalogue.yaml"] = files["tiny/catalogue.yaml"].replace("coupling}", use)
    (rule,) = load_book(files).catalogues["tiny"].derivers["factor"]
    assert (rule.citation.source, rule.citation.at.file) == ("Table 9", "common/factor.yaml")


@pytest.mark.parametrize(
    "require", ["required_torque >= rated_torque", "required_torque <= rated_torque or oil"]
)
def test_the_torque_check_cannot_be_turned_round_or_loosened(tiny, require):
    text = tiny.base["tiny/catalogue.yaml"].replace("required_torque <= rated_torque", require)
    with pytest.raises(RuleBookError, match="missing-rule"):
        load_book(tiny.base | {"tiny/catalogue.yaml": text})


def test_choices_that_a_user_could_not_tell_apart(tiny):
    declared = "- {input: ratio, label: Ratio, type: choice, choices: ['1.5', '15']}"
    assert tiny.found(PLAIN + declared) == [("duplicate-key", 4)]


@pytest.mark.parametrize(
    ("words", "found"),
    [("rubber mixer", "rubber/mixers"), ("PISTON PUMP", "pumps/piston-pumps")],
)
def test_an_entry_is_found_by_its_words(book, words, found):
    match = book.inputs["machine"].entries.find(words)
    assert ([entry.id for entry in match.entries], match.suggested) == ([found], False)


@pytest.mark.parametrize("words", ["water pump", "oil pump", "mixxer"])
def test_without_a_vocabulary_a_loose_fit_is_only_suggested(released_book, words):
    match = released_book.inputs["machine"].entries.find(words)
    assert match.suggested
    assert len(match.entries) > 1
