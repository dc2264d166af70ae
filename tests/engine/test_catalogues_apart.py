"""One catalogue never changes another's answers; where an early book lets it, the diff says so."""

import random
from contextlib import suppress

import pytest

from engine.decision import Engine
from engine.errors import InputError
from kb.loader import load_book, read_book
from torquetrace.authoring.diff import compare_books
from torquetrace.batch.headers import HeaderReader
from torquetrace.log.replay import replay
from torquetrace.log.search import each_decision
from torquetrace.log.store import DecisionLog

MOTOR = {"power": 15, "speed": 1500}
INTRUDER = """
format: 1
catalogue: {name: Intruder, maker: Nobody, title: A made-up coupling, position: 0}
rules:
  - {extend: machine, file: machines.csv}
  - {extend: motor_frame, file: frames.csv}
  - {input: rpm, label: Motor power, aliases: [kW, drehzahl], assume: 1}
  - {input: grease, label: Grease, type: entry, entries: {file: greases.csv}}
  - {input: kind, label: Kind, type: choice, choices: [low, high], describes: machine, assume: low}
  - {part: size, source: S, file: sizes.csv, named_by: size}
  - {derive: nominal_torque, source: S, formula: "9550 [Nm*rpm/kW] * power / speed"}
  - derive: service_factor
    source: S
    lookup: {file: machines.csv, match: {id: machine}, take: factor, otherwise: 3}
  - {derive: required_torque, source: S, formula: nominal_torque * service_factor}
  - {derive: rated_torque, source: S, formula: size.rating}
  - {check: torque, label: Torque, source: S, require: required_torque <= rated_torque}
"""


def intruder(machines, frames=("999X",), designs=("Z",)):
    """Each machine is an id, a group and a name."""
    rows = {
        "machines": ["id,group,name,factor [1]", *(f'{i},"{g}","{n}",2' for i, g, n in machines)],
        "frames": ["id,group,name", *(f"a/{n},IEC,{frame}" for n, frame in enumerate(frames))],
        "greases": ["id,group,name", "lithium,Greases,Lithium"],
        "sizes": ["size,design,rating [Nm]", *(f"{n},{d},9999" for n, d in enumerate(designs))],
    }
    tables = {f"intruder/{name}.csv": "\n".join(lines) + "\n" for name, lines in rows.items()}
    return tables | {"intruder/catalogue.yaml": INTRUDER}


def answer(engine, duty, catalogue, if_unsure):
    """The whole result with its derivation, or None if the duty is refused."""
    try:
        return engine.decide(duty, [catalogue], if_unsure=if_unsure).record()["results"]
    except InputError:
        return None


def drawn(book, chance):
    """An intruder whose words are near the book's own, and duties that use them."""
    listed = list(book.inputs["machine"].entries.entries.values())
    names = ["Stone crusher", "Pump", "Fan", "Mixer", "Water pump", "Zorb"]
    for entry in chance.sample(listed, 12):
        words = entry.name.split()
        names += [entry.name, words[-1], f"Heavy {entry.name}", f"{entry.group} {words[0]}"]
    names = list(dict.fromkeys(names))
    ids = ["pump", "mixer", *(f"a/{n}" for n in range(len(names)))]
    groups = [entry.group for entry in chance.choices(listed, k=len(names))]
    frames = chance.sample(list(book.inputs["motor_frame"].entries.entries), 4)
    frames = [frame + chance.choice(["", " 4", " B3"]) for frame in frames]
    designs = chance.sample(list(book.inputs["design"].options), 4)
    designs = [chance.choice([design.lower(), f"{design}."]) for design in designs]
    duties = []
    for name, group in chance.sample(list(zip(names, groups, strict=True)), 30):
        texts = [name, name.lower(), f"{name} 2B", name.split()[-1], f"Fan | {name}", *ids[:2]]
        more = [{"industry": group}, {"motor_frame": chance.choice(frames)}, {}]
        more += [{"design": chance.choice([*designs, "unclear: ?"])}]
        duties.append(MOTOR | {"machine": chance.choice(texts)} | chance.choice(more))
    return intruder(zip(ids, groups, names, strict=False), frames, designs), duties


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(4))
def test_a_catalogue_answers_as_if_it_were_alone(book, seed):
    chance = random.Random(seed)
    files, duties = drawn(book, chance)
    crowded, compared = Engine(load_book({**book.files, **files})), 0
    for catalogue in book.catalogues:
        own = ("common/", f"{catalogue}/")
        alone = Engine(load_book({n: t for n, t in book.files.items() if n.startswith(own)}))
        for duty in duties:
            asked = catalogue, chance.choice(["ask", "heaviest"])
            if expected := answer(alone, duty, *asked):
                extra = chance.choice([{}, {"grease": "lithium", "rpm": 3, "kind": "high"}])
                assert answer(crowded, duty | extra, *asked) == expected, (duty, catalogue)
                compared += 1
    assert compared > 80


@pytest.fixture(scope="module")
def crusher():
    return intruder([("a/1", "Intruder", "Stone crusher")])


def test_its_own_entry_serves_the_catalogue_that_lists_it(book, crusher):
    engine = Engine(load_book({**book.files, **crusher}))
    for words in ("Stone crusher", "a/1"):
        record = engine.decide(MOTOR | {"machine": words}, ["intruder"]).record()
        assert record["results"][0]["service_factor"] == 2
        assert record["inputs"][-1]["read_as"].endswith("Stone crusher")
    record = engine.decide(MOTOR | {"machine": "Stone crusher"}, ["hrc"]).record()
    # Crushers are in class S.
    assert record["results"][0]["service_factor"] == 2.5
    assert "Intruder" not in str(record)


def test_a_table_needs_no_cell_for_another_catalogues_choice(book, crusher):
    rule = "  - {derive: by_design, source: S, table: {rows: design, values: {Z: 1}}}\n"
    assert load_book({**book.files, **crusher, "intruder/catalogue.yaml": INTRUDER + rule})


def test_a_second_input_of_one_name_is_named(book, crusher):
    rule = "  - {input: design, label: D, type: choice, choices_from: size}\n"
    files = {**book.files, **crusher, "intruder/catalogue.yaml": INTRUDER + rule}
    assert [found.code for found in read_book(files).diagnostics] == ["duplicate-key"]


def test_its_own_input_takes_no_column_of_a_motor_list(book, crusher):
    headers = HeaderReader(load_book({**book.files, **crusher}))
    meanings = [headers.meaning(text).input for text in ("RPM", "Drehzahl", "Motor power")]
    assert meanings == ["speed", "speed", "power"]


def test_the_diff_finds_no_other_catalogue_touched(book, crusher):
    (change,) = compare_books(book, load_book({**book.files, **crusher}))["changes"]
    assert (change["catalogues"], change["examples"]) == (["intruder"], [])


def test_in_a_book_without_a_vocabulary_the_diff_shows_the_words(released_book):
    names = [*(f"Zorb {letter}" for letter in "abcdef"), "Stone crusher"]
    files = intruder((f"a/{n}", "Intruder", name) for n, name in enumerate(names))
    old = {n: t for n, t in released_book.files.items() if n.startswith(("common/", "hrc/"))}
    (change,) = compare_books(load_book(old), load_book(old | files))["changes"]
    moves = [(e["catalogue"], e["duty"]["machine"], e["direction"]) for e in change["examples"]]
    assert ("hrc", "Stone crusher", "withdrawn") in moves


EDITS = [
    ("common/machine_aliases.csv", "\nmixer,", "\nmixor,"),
    ("common/machines.csv", "Mixers", "Blenders"),
    ("hrc/factors.yaml", "M: 1.75", "M: 1.76"),
    ("hrc/catalogue.yaml", "HRC {", "HRC-{"),
    ("fd-c/inputs.yaml", "      press: press\n", "      press: [press, punch]\n"),
    ("fd-c/machines.csv", "Gear pumps", "Stone crushers"),
]


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(4))
def test_the_diff_lists_all_that_a_replay_finds(book, released_book, tmp_path, seed):
    chance, base = random.Random(seed), (book, released_book)[seed % 2]
    files, duties = drawn(base, chance)
    edited = dict(base.files)
    for file, old, new in chance.sample(EDITS, 3):
        assert old in edited[file]
        edited[file] = edited[file].replace(old, new)
    books = [load_book(edited), load_book({**base.files, **files})]
    old, new = books if seed < 2 else reversed(books)
    engine = Engine(old)
    with DecisionLog(str(tmp_path / "log.sqlite")) as log:
        for duty in (*duties, MOTOR | {"machine": "mixer"}, MOTOR | {"machine": "fan", "rpm": 2}):
            with suppress(InputError):
                log.record(engine.decide(duty).record(), old, "desk")
        found = replay(log, each_decision(log), Engine(new))["changes"]
        listed = compare_books(old, new, log, examples=False)["logged"]["changes"]
    assert found and sorted(map(str, listed)) == sorted(map(str, found))
