"""A book that loads can be selected from and explained, however near it is to the limits."""

import random

import pytest

from engine.agenda import BuiltInAgenda
from engine.chaining import default_agenda
from engine.decision import Engine
from explain.answer import decision_blocks
from kb import limits
from kb.loader import load_book

# The rules that a catalogue has room for, beside the tiny one's own and the rule for its factor.
ROOM = limits.RULES_PER_CATALOGUE - 12
WORDS = [f"w{n}" for n in range(ROOM)]


def derive(name, formula, when=""):
    when = when and f', when: "{when}"'
    return f'- {{derive: {name}, source: S, formula: "{formula}"{when}}}\n'


def inputs(count):
    """Numbers `x0`, `x1`, ... of which the even ones are assumed to be 1; and two choices."""
    rules = [f"{{input: x{n}, label: X{', assume: 1' * (n % 2 == 0)}}}" for n in range(count)]
    rules += [
        f"{{input: {name}, label: Word, type: choice, choices: [other, {', '.join(WORDS)}]}}"
        for name in ("word", "second_word")
    ]
    step = limits.RULES_PER_CATALOGUE
    return {
        f"common/more{n}.yaml": f"format: 1\nrules: [{', '.join(rules[n : n + step])}]\n"
        for n in range(0, len(rules), step)
    }


def decided(files, *duties):
    """The results, which both agendas give alike."""
    book = load_book(files)
    engines, results = (Engine(book), Engine(book, BuiltInAgenda)), []
    for duty in duties:
        one, other = (e.decide({"power": 10, "speed": 1000} | duty).record() for e in engines)
        assert one == other and decision_blocks(one)
        results += one["results"]
    return results


@pytest.mark.sampled
@pytest.mark.parametrize("count", [59, 60, 61, 64, 70, ROOM])
@pytest.mark.parametrize("when", ["word != 'w{}'", "not given(x{})", "word == 'w{}'"])
def test_many_rules_that_one_fact_sets_off(tiny, when, count):
    rules = "".join(derive(f"f{n}", str(n + 1), when.format(n)) for n in range(count))
    files = tiny.files(rules + derive("factor", f"f{count - 1} / 50")) | inputs(count)
    (result,) = decided(files, {"word": WORDS[count - 1] if "==" in when else "other"})
    assert result["service_factor"] == count / 50


@pytest.mark.sampled
@pytest.mark.parametrize("count", [16, 17, 40, ROOM])
def test_rules_that_each_read_the_most_facts_and_share_none(tiny, count):
    width = limits.FACTS_PER_RULE
    sums = (" + ".join(f"x{2 * (n * width + k)}" for k in range(width)) for n in range(count))
    rules = "".join(derive(f"f{n}", total) for n, total in enumerate(sums))
    files = tiny.files(rules + derive("factor", "f0 / 10")) | inputs(2 * count * width)
    assert decided(files, {})[0]["service_factor"] == width / 10


@pytest.mark.parametrize("count", [1, 9, 30])
def test_rules_that_each_ask_about_the_most_inputs(tiny, count):
    whens = (" and ".join(f"given(x{n * 26 + k})" for k in range(26)) for n in range(count))
    rules = "".join(derive(f"f{n}", "2", when) for n, when in enumerate(whens))
    files = tiny.files(rules + derive("factor", "f0")) | inputs(count * 26)
    assert decided(files, {f"x{n}": 1 for n in range(26)})[0]["service_factor"] == 2


@pytest.mark.parametrize("start", ["cylinders", "cylinders * size.rating / 100 Nm"])
def test_the_longest_chain_of_rules_that_each_read_the_two_before(tiny, start):
    last = ROOM - 2
    rules = derive("factor", "1") + derive("f0", start) + derive("f1", start)
    rules += "".join(derive(f"f{n}", f"max(f{n - 1}, f{n - 2})") for n in range(2, last + 1))
    rules += f"- {{check: last, label: Last, source: S, require: f{last} <= 4}}\n"
    passing, failing, lacking = decided(tiny.files(rules), {"cylinders": 4}, {"cylinders": 5}, {})
    assert (passing["size"], failing["status"]) == ("A", "no_fit")
    assert "last" in lacking["not_checked"]


def test_texts_that_each_double_the_one_before(tiny):
    rules = derive("factor", "1") + "- {derive: t0, source: S, text: ab}\n"
    for n in range(ROOM - 1):
        rules += f"- {{derive: t{n + 1}, source: S, text: '{{t{n}}}{{t{n}}}'}}\n"
    assert decided(tiny.files(rules), {})[0]["size"] == "A"


def test_the_most_sizes(tiny):
    sizes = range(1, limits.TABLE_ROWS + 1)
    files = tiny.files(
        sizes="size,rating [Nm],max_speed [rpm],min_bore [mm],max_bore [mm]\n"
        + "".join(f"S{n},{n},6000,10,30\n" for n in sizes),
        hubs="size,hub,bush\n" + "".join(f"S{n},bushed,1008\n" for n in sizes),
    )
    # 9550 × 349 kW / 1000 rpm × 1.5 = 4999.4 Nm
    assert decided(files, {"power": 349})[0]["size"] == "S5000"


def test_the_most_checks(tiny):
    check = "- {{check: c{0}, label: C, source: S, require: size.rating > {0} Nm}}\n"
    rules = derive("factor", "1") + "".join(map(check.format, range(ROOM)))
    assert decided(tiny.files(rules), {})[0]["size"] == "B"


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(12))
def test_a_generated_book(tiny, seed):
    chance = random.Random(seed)
    count, names = chance.choice([30, 55, 90, ROOM]), chance.choice([8, 60, 200])
    terms = ["word != 'w{}'", "second_word != 'w{}'", "word == 'w{}'", "given(x{})"]
    terms = chance.choices([*terms, "not given(x{})"], k=4)
    rules = derive("factor", "1.5")
    for n in range(count):
        facts = [*(f"f{k}" for k in range(n)), *(f"x{k}" for k in range(0, names, 2))]
        reads = chance.choices(facts, k=chance.randint(1, limits.FACTS_PER_RULE - 2))
        tests = chance.choices(terms, k=chance.randint(0, 4))
        when = " and ".join(test.format(chance.randrange(min(names, ROOM))) for test in tests)
        rules += derive(f"f{n}", f"max({', '.join(reads)})", when)
    duties = [
        {"word": chance.choice(["other", *WORDS[:8]]), "second_word": "other"}
        | {f"x{n}": 2 for n in chance.sample(range(names), given)}
        for given in (0, 3, names // 2)
    ]
    # 95.5 Nm × 1.5 is too much for size A.
    assert {r["size"] for r in decided(tiny.files(rules) | inputs(names), *duties)} == {"B"}


def test_the_longest_chain_from_a_figure_that_is_not_printed(tiny):
    last = ROOM - 2
    rules = derive("factor", "1") + derive("f0", "size.max_bore") + derive("f1", "f0")
    rules += "".join(derive(f"f{n}", f"max(f{n - 1}, f{n - 2})") for n in range(2, last + 1))
    rules += f"- {{check: last, label: Last, source: S, require: f{last} > 0}}\n"
    sizes = tiny.base["tiny/sizes.csv"].replace("A,100,6000,10,30", "A,100,6000,10,-")
    assert decided(tiny.files(rules, sizes=sizes), {})[0]["size"] == "B"


def test_the_network_is_asked_anew_once_it_has_forgotten(tiny, monkeypatch):
    if default_agenda() is not BuiltInAgenda:
        monkeypatch.setattr("engine.rete._MOST_KEPT", 3)
    rules = "".join(derive("factor", str(n + 1), f"word == 'w{n}'") for n in range(5))
    turns = [0, 1, 0, 2, 3, 4, 0, 4, 1]
    results = decided(tiny.files(rules) | inputs(0), *({"word": WORDS[n]} for n in turns))
    assert [result["service_factor"] for result in results] == [n + 1 for n in turns]
