"""What people call their machines. Classes are those of the makers' list."""

import random

import networkx as nx
import pytest

from engine.decision import Engine
from explain.view import ResultView
from kb.diagnostics import RuleBookError
from kb.loader import load_book
from torquetrace import InputError, Selector

# 95.5 Nm. Times HRC's 1, 1.75 and 2.5 that needs sizes 110, 130 and 130; in FLEX D 60, D 70, D 70.
MOTOR = {"power": 15, "speed": 1500}
CLASSES = {
    "G": [
        "cooling water pump", "CW PUMP 2B", "PUMP, RAW WATER", "boiler feed pumps", "watr pump",
        "pump house fan", "exhaust fan room 3", "F.D. fan", "coal belt conveyor", "crane hoist",
        "Kühlwasserpumpe", "KUEHLWASSERPUMPE 3", "Pumpenhauslüfter", "bomba de agua helada",
        "BBA DE ÁGUA GELADA B", "ventilador de la sala de bombas", "concrete mixer",
        "Pump | part of: Raw water", "Water pump | area: Raw mill", "water pump for mill 2",
        "Cooling fan | part of: Ball mill", "coal belt", "faja transportadora de mineral",
    ],
    "M": [
        "mill lube oil pump", "crusher - oil pump", "sludge water pump", "I.D. FAN", "mixxer",
        "C/T fan cell 2", "dust screw conveyor no. 4 motor", "screw air compresor", "rubber mixer",
        "bucket elevator", "Schmierölpumpe Kugelmühle", "Förderschnecke", "Saugzuggebläse",
        "bomba de lodos del molino", "ROSCA TRANSPORTADORA 2", "ventilador de tiragem induzida",
        "Fan 1 | area: Cooling tower", "Cooling fan | area: Cooling tower",
        "Air compressor | Screw", "screw conveyor for crusher", "Lüfter am Kühlturm",
        "Lube oil pump | part of: Jaw crusher", "Fan | Cooling tower fan", "carton belt conveyor",
        "bomba de agua lodosa", "lance cooling | part of: blower, trilobe", "Paketband",
        "Rührwerk (zähflüssig)", "Dickflüssigrührwerk", "thick liquid agitator",
        "agitador de líquido espeso", "agitator, high viscosity liquid", "pump (sandy water)",
    ],
    "S": [
        "hyd. power pack pump B", "descaling water pump", "jaw crushr", "cement mill aux drive",
        "long travel motor 1", "vibrating screen", "reciprocating air compressor", "press screw",
        "hydraulic pump conveyor 3", "Backenbrecher", "Kolbenkompressor", "molino de bolas",
        "Britador mandib.", "tambor descascador", "Water pump | Reciprocating", "dosing pump",
        "Centrifugal fan | Hammer mill", "Fan | part of: Ball mill", "LT motor | area: EOT crane",
        "Inching drive | part of: Kiln", "Toggle | part of: Jaw crusher", "Extruder | area: Rubber",
        "Bauwinde", "guincho de obra", "malacate de perforación",
    ],
}  # fmt: skip
OPEN = [
    "pump", "Kreiselpumpe", "centrifgal pump", "agitator 2B", "belt conveyor", "air compressor",
    "wafer pump", "boiler morpholine pump", "Pump | area: Water treatment", "fan zorbulator",
    "zorbulator for water pump", "zorbador de la bomba de agua", "Zorb | part of: Goods lift",
    "agitator (gloopy liquid)", "Rührwerk, breiflüssig",
]  # fmt: skip
NO_MACHINE = ["main drive", "line", "pump house", "fan room", "express", "QRT | area: Ball mill"]


def load_class(result):
    return next(factor["value"] for factor in result["factors"] if factor["name"] == "load_class")


@pytest.mark.parametrize(("name", "listed"), [(n, c) for c, own in CLASSES.items() for n in own])
def test_a_name_has_its_machines_class(select, name, listed):
    result = select("hrc", **MOTOR, machine=name)
    assert (result["status"], load_class(result)) == ("selected", listed)


@pytest.mark.parametrize("name", OPEN)
def test_in_doubt_it_asks(select, name):
    (question,) = select("hrc", **MOTOR, machine=name)["questions"]
    assert (question["input"], question["instead"]) == ("machine", ["load_class"])
    assert 1 <= len(question["choices"]) <= 3
    assert "G (runs evenly" in question["why"]


@pytest.mark.parametrize("name", NO_MACHINE)
def test_words_that_name_no_machine_ask_for_the_class(select, name):
    (question,) = select("hrc", **MOTOR, machine=name)["questions"]
    sizes = {choice["value"]: choice["sizes"]["hrc"] for choice in question["choices"]}
    assert (question["input"], sizes) == ("load_class", {"G": "110", "M": "130", "S": "130"})


def test_no_added_word_makes_a_settled_name_lighter(select):
    chance, names = random.Random(11), [(n, c) for c, own in CLASSES.items() for n in own]
    sized = 0
    for _ in range(300):
        (name, listed), (area, _) = chance.sample(names, 2)
        words = f"{name} | area: {area.partition('|')[0]}"
        result = select("hrc", **MOTOR, machine=words)
        assert not result["size"] or "GMS".index(load_class(result)) >= "GMS".index(listed), words
        sized += bool(result["size"])
    # Asking about everything would never be too light either.
    assert sized > 150


def test_no_listed_machine_is_lighter_by_its_own_name_than_by_its_id(book, select):
    for entry in book.inputs["machine"].entries.entries.values():
        by_id = select("hrc", **MOTOR, machine=entry.id)["service_factor"] or 0
        words = f"{entry.name} 2 | part of: {entry.group}"
        assert (select("hrc", **MOTOR, machine=words)["service_factor"] or 9) >= by_id, words


@pytest.mark.parametrize("name", [*OPEN, *NO_MACHINE, "hoist", "conveyor", "mixer", "fan"])
def test_each_choice_gives_the_sizes_that_it_promises(engine, name):
    duty = MOTOR | {"machine": name}
    questions = engine.decide(duty).record()["questions"]
    assert any(size for q in questions for c in q["choices"] for size in c["sizes"].values())
    for question in questions:
        assert len(question["choices"]) <= 6
        for choice in question["choices"]:
            after = engine.decide(duty | {question["input"]: choice["value"]}).selections
            sizes = {selection.catalogue.id: selection.size for selection in after}
            assert choice["sizes"].items() <= sizes.items()


def test_choices_with_the_same_figures_are_one(select):
    # FD-C's eleven rows have six factors: 1.10, 1.50, 1.75, 2.00, 2.50 and 3.00.
    (question,) = select("fd-c", **MOTOR, machine="mixer")["questions"]
    assert len(question["choices"]) == 6
    assert "machine tool, auxiliary drive; centrifugal pump" in question["choices"][0]["label"]


def test_a_pump_is_asked_what_tells_pumps_apart(select):
    (question,) = select("hrc", **MOTOR, machine="pump")["questions"]
    assert "thin liquid" in question["question"] and "pistons" in question["question"]
    assert question["choices"][0]["value"] == "pumps/centrifugal-pumps-light-liquids"


def test_the_graph_leads_to_the_vocabulary_rows(book, select):
    result = select("hrc", **MOTOR, machine="Hyd. pump 2")
    graph = ResultView(result).graph
    cells = (graph.nodes[node] for node in nx.ancestors(graph, "fact:load_class"))
    rows = {
        cell["file"]: book.files[cell["file"]].split("\n")[cell["line"] - 1]
        for cell in cells
        if cell.get("label") == "Vocabulary" and cell["basis"] == "house"
    }
    assert rows["common/vocabulary/nouns.csv"].startswith("pump,")
    assert "hydraulic" in rows["common/vocabulary/qualifiers.csv"]
    assert rows["common/vocabulary/abbreviations.csv"].startswith("hyd;")
    assert "pumps/piston-pumps" in rows["common/house_machines.csv"]
    assert "house" in result["rests_on"]


@pytest.fixture(scope="module")
def heaviest():
    selector = Selector()

    def heaviest(catalogue, **duty):
        decision = selector.select(duty, [catalogue], if_unsure="heaviest")
        return decision.to_dict(derivations=True)["results"][0]

    return heaviest


@pytest.mark.parametrize(
    ("catalogue", "name", "factor"),
    [
        ("hrc", "pump", 2.5), ("hrc", "agitator", 1.75), ("hrc", "QRT", 2.5), ("hrc", None, 2.5),
        ("hrc", "fan zorbulator", 2.5), ("hrc", "conveyor", 1.75), ("hrc", "water pump", 1),
        ("fd-c", "fan", 2 + 0.5), ("fd-c", "mixer", 3 + 0.5), ("stemflex", "QRT", 2 * 1.25),
    ],
)  # fmt: skip
def test_the_heaviest_case(heaviest, catalogue, name, factor):
    result = heaviest(catalogue, **MOTOR, machine=name)
    assert (result["status"], result["service_factor"]) == ("selected", factor)
    is_said = any("heaviest case" in each["text"] for each in result["assumptions"])
    assert is_said == (name != "water pump")


def test_the_heaviest_case_is_an_assumption_with_the_lightest_size(heaviest):
    result = heaviest("hrc", **MOTOR, machine="pump")
    assert "the lightest, Centrifugal pumps (light liquids), gives size 110" in str(result)
    assert ResultView(result).graph.nodes["fact:machine"]["basis"] == "assumed"
    unknown = heaviest("hrc", **MOTOR, machine="QRT")
    assert ResultView(unknown).graph.nodes["fact:load_class"]["basis"] == "assumed"


@pytest.mark.parametrize(
    ("duty", "asked"),
    [
        ({"power": 15}, "speed"),
        ({"power": "1,500", "speed": 1500}, "power"),
        (MOTOR | {"driver": "diesel"}, "cylinders"),
        (MOTOR | {"gear_ratio": 20}, "gearbox_side"),
        (MOTOR | {"explosive_atmosphere": "unclear: 0"}, "explosive_atmosphere"),
    ],
)
def test_the_heaviest_case_guesses_nothing_else(heaviest, duty, asked):
    result = heaviest("flex", **duty, machine="pump")
    assert [question["input"] for question in result["questions"]] == [asked]


def test_another_way_to_be_unsure_is_refused():
    with pytest.raises(InputError, match="ask or heaviest"):
        Selector().select(MOTOR, if_unsure="lightest")


def test_a_book_without_a_vocabulary_reads_and_asks_as_it_did(released_book):
    result = Engine(released_book).decide(MOTOR | {"machine": "pump"}, ["hrc"]).record()
    choices = result["questions"][0]["choices"]
    assert len(choices) > 6 and all(set(choice) == {"value", "label"} for choice in choices)
    assert "if_unsure" not in result["request"]


@pytest.mark.parametrize(
    ("file", "row", "message"),
    [
        ("nouns.csv", "zorb,,pumps/pistons,zorb,,,,", "Did you mean 'pumps/piston-pumps'?"),
        ("nouns.csv", "zorb,,pumps/piston-pumps,Fans,,,,", "'Fans' is already at"),
        ("qualifiers.csv", "pmup,medium,pumps/piston-pumps,zorb,,,", "Did you mean 'pump'?"),
        ("noise.csv", "nois,zorb,,,", "Did you mean 'noise'?"),
        ("headers.csv", "names,powr,,zorb,,,", "Did you mean 'power'?"),
        ("cells.csv", "driver,diesel,row,zorb,,,", "'diesel' is not one of the choices"),
    ],
)
def test_a_mistake_in_the_vocabulary_is_named(book, file, row, message):
    path = f"common/vocabulary/{file}"
    with pytest.raises(RuleBookError) as raised:
        load_book({**book.files, path: f"{book.files[path]}{row}\n"})
    (found,) = raised.value.diagnostics
    assert found.at.file == path and message in str(found)


def test_a_selection_by_load_class_does_not_read_the_vocabulary(invoke, rules_copy):
    (rules_copy / "common/vocabulary/nouns.csv").write_text('"')
    select = ["select", "--power", 15, "--speed", 1500, "--rules", rules_copy]
    assert invoke(*select, "--load-class", "G").exit_code == 0
    assert "1 of 1 decisions match" in invoke("log", "replay").stdout
    named = invoke(*select, "--machine", "water pump")
    assert (named.exit_code, "vocabulary/nouns.csv" in named.stderr) == (2, True)


def test_the_heaviest_case_is_replayed_and_questioned_as_it_was_asked(invoke):
    select = ["select", "--power", 15, "--speed", 1500, "--machine", "pump", "--catalogue", "hrc"]
    printed = invoke(*select, "--if-unsure", "heaviest").stdout
    decision = printed.split("Decision")[1].split(",")[0].strip()
    assert "1 of 1 decisions match" in invoke("log", "replay").stdout
    # 191 Nm × 2.5 needs size 150.
    assert "130 -> 150" in invoke("what-if", decision, "--power", 30).stdout
    assert "HRC, 130: how far it holds" in invoke("explain", decision, "--holds").stdout
