"""Two sides' changes to a book become one, and every clash is put into words."""

import re

import pytest

from kb.loader import load_book
from torquetrace.authoring.merging import merge_books
from torquetrace.authoring.merging.records import without_records

TABLE = "size,torque [Nm],speed [rpm],bore [mm]\n10,100,6000,0.60\n20,250,5000,1.5\n30,630,4000,2\n"
RULES = """\
# Factors
format: 1
rules:
  # By load
  - derive: load_factor
    source: Table 1
    table:
      rows: driver
      values:
        motor:  {G: 1,   M: 1.75}
        engine: {G: 1.5, M: 2.5}

  - derive: heat_factor
    when: ambient > 0 °C
    bands:
      of: ambient
      rows:
        - {from: 0 °C, below: 30 °C, value: 1.0}
        - {from: 30 °C, to: 60 °C, value: 1.2}

  - input: ambient
    usual: [0, 40]
    aliases: [heat]
    choices: [low, high]
"""
NOTE = "\n  - note: {0}\n    text: >-\n      Mind the\n      {0}.\n"


def changed(text, *swaps):
    for old, new in zip(swaps[::2], swaps[1::2], strict=True):
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return text


def merged(base, mine, theirs, keep="mine"):
    file = "a.yaml" if base.startswith(("# Factors", "format")) else "a.csv"
    result = merge_books({file: base}, {file: mine}, {file: theirs}, keep)
    return result.files[file], result.clashes


@pytest.mark.parametrize(
    ("base", "mine", "theirs"),
    [
        (TABLE, ("100,", "110,"), ("6000", "6500")),
        (TABLE, ("20,250", "# ours\n20,250"), ("5000", "5100")),
        (TABLE, ("4000,2\n", "4000,2\n40,900,3000,3\n"), ("10,100", "5,50,7000,0.5\n10,100")),
        (TABLE, ("10,100,6000,0.60\n", ""), ("630", "640")),
        (TABLE, ("250", "260"), ("torque [Nm]", "rating [Nm]")),
        (TABLE, ("250", "260"), ("size,", "model,")),
        (RULES, ("G: 1, ", "G: 1.1, "), ("1.75", "1.8")),
        (RULES, ("1.75}", "1.75}  # ours"), ("1.75", "1.8")),
        (RULES, ("1.75", "1.8"), ("{G: 1, ", "{G: {value: 1.1, basis: house}, ")),
        (RULES, ("value: 1.0", "value: 1.1"), ("value: 1.2", "value: 1.3")),
        (RULES, ("    table:", "    # ours\n    table:  # too"), ("Table 1", "Table 2")),
        (RULES, ("# By load", "# By our load"), ("# Factors", "# Factors\n# All of them")),
        (RULES, ("[low, high]\n", "[low, high]\n# The end\n"), ("1.75", "1.8")),
        (RULES, ("1.75", "1.8"), ("derive: load_factor", "derive: shock_factor")),
        (RULES, ("[0,", "[5,"), (" 40]", " 50]")),
        (RULES, ("[heat]", "[heat, warmth]"), ("[heat", "[air, heat")),
        (
            RULES,
            ("2.5}\n", "2.5}\n" + NOTE.format("gap")),
            ("Table 1\n", "Table 1\n    quiet: yes\n"),
        ),
    ],
)
def test_changes_to_different_places_are_both_made(base, mine, theirs):
    sides, both = [changed(base, *mine), changed(base, *theirs)], changed(base, *mine, *theirs)
    assert merged(base, *sides) == merged(base, *sides[::-1]) == (both, [])


@pytest.mark.parametrize(
    ("base", "old", "mine", "theirs", "words"),
    [
        (
            TABLE,
            "250",
            "260",
            "270",
            "a.csv, 20, torque: it was '250'; yours is '260' and theirs is '270'.",
        ),
        (TABLE, "2\n", "2\n40,1,1,1\n", "2\n40,2,1,1\n", "40, torque: both added it; yours is '1'"),
        (
            TABLE,
            "20,250,5000,1.5\n",
            "",
            "20,9,5000,1.5\n",
            "20: you removed the row, and they changed it (torque: '250' to '9')",
        ),
        (
            TABLE,
            "[Nm],speed [rpm],bore [mm]\n10,100",
            "[Nm],speed [rpm],bore [mm]\n10,110",
            "[kNm],speed [rpm],bore [mm]\n10,0.1",
            "changes in the old unit do not fit (10: '100' to '110')",
        ),
        (
            RULES,
            "1.75",
            "1.8",
            "1.9",
            "derive load_factor, motor, M: it was '1.75'; yours is '1.8' and theirs is '1.9'.",
        ),
        (RULES, "1.75", "{value: 2, basis: house}", "1.9", "yours is '{value: 2, basis: house}'"),
        (RULES, "[0, 40]", "[1, 40]", "[2, 40]", "usual: it was '[0, 40]'"),
        (RULES, "    source: Table 1\n", "", "    source: Table 2\n", "source: you removed it"),
    ],
)
def test_a_clash_goes_to_the_side_that_is_kept(base, old, mine, theirs, words):
    mine, theirs = changed(base, old, mine), changed(base, old, theirs)
    text, [clash] = merged(base, mine, theirs)
    assert text == mine and words in clash
    assert merged(base, mine, theirs, "theirs") == (theirs, [clash])


def test_saving_from_a_spreadsheet_is_no_edit():
    base = f"# Sizes, smallest first\n{TABLE}"
    saved = TABLE.replace(",", ";").replace("0.60", "0,6").replace("1.5", '"1,5"')
    saved = f"sep=;\n# Sizes; smallest first;;\n{saved};;;\n"
    theirs = changed(base, "0.60", "0.65", "first", "on top")
    assert merged(base, saved, theirs) == (theirs, [])
    text, clashes = merged(base, changed(saved, "250", "260"), theirs)
    assert text.split("\n")[:4:2] == ["# Sizes, smallest on top", "10;100;6000;0,65"]
    assert '20;260;5000;"1,5"\n' in text and not clashes


def test_a_cell_follows_its_column_when_columns_are_added_removed_or_reordered():
    theirs = "size,bore [mm],weight [kg],torque [Nm]\n10,0.60,1,100\n20,1.5,2,250\n30,2,3,630\n"
    mine = changed(TABLE, "250", "260", "4000,2\n", "4100,2\n40,900,-,3\n")
    text, clashes = merged(TABLE, mine, theirs)
    assert text == changed(theirs, "250", "260") + "40,3,-,900\n"
    assert "30: they removed the column, so your change cannot be kept (speed: '4000'" in clashes[0]
    assert "40: one side added the row and the other weight, so a dash" in clashes[1]


def test_rows_added_at_one_place_are_both_kept_and_their_order_is_doubted():
    text, [clash] = merged(TABLE, TABLE + "50,1,1,1\n", TABLE + "40,2,2,2\n")
    assert text == TABLE + "40,2,2,2\n50,1,1,1\n" and "the order matters" in clash
    sides = (changed(RULES, "high]", f"high, {word}]") for word in ("hot", "warm"))
    assert "choices: the order matters" in merged(RULES, *sides)[1][0]


def test_one_word_that_both_made_a_list_gets_both_additions():
    base, mine, theirs, both = (
        changed(RULES, "[heat]", words) for words in ("a", "[m, a]", "[a, t]", "[m, a, t]")
    )
    assert merged(base, mine, theirs) == (both, [])


def test_a_row_that_i_gave_a_new_name_outlasts_the_one_that_they_removed():
    mine, theirs = changed(TABLE, "20,", "22,"), changed(TABLE, "20,250,5000,1.5\n", "")
    text, [clash] = merged(TABLE, mine, theirs)
    assert text == mine and "they removed the row, and you made it '22'" in clash
    assert merged(TABLE, mine, theirs, "theirs")[0] == theirs


def test_one_side_may_reorder_the_rows():
    header, *rows = TABLE.splitlines(keepends=True)
    mine = header + "".join(rows[::-1])
    assert merged(TABLE, mine, changed(TABLE, "250", "9")) == (changed(mine, "250", "9"), [])


@pytest.mark.parametrize(
    ("base", "mine", "theirs"),
    [
        (TABLE, ("250", "260"), ("20,", "22,")),
        (RULES, ("value: 1.2", "value: 1.3"), ("> 0 °C", "> 5 °C")),
        (RULES, ("value: 1.2", "value: 1.3"), ("to: 60", "to: 80")),
    ],
)
def test_a_change_to_what_now_means_something_else_is_kept_but_doubted(base, mine, theirs):
    sides = changed(base, *mine), changed(base, *theirs)
    text, [clash] = merged(base, *sides)
    assert text == changed(base, *mine, *theirs) and "still fits theirs" in clash
    assert merged(base, *sides, "theirs")[0] == sides[1]


def test_rules_added_by_both_keep_their_layout_whatever_the_indentation():
    def outdented(text):
        return text.replace("\n  ", "\n")

    mine, theirs = outdented(RULES + NOTE.format("gap")), RULES + NOTE.format("step")
    assert merged(RULES, mine, theirs) == (outdented(theirs + NOTE.format("gap")), [])


def test_a_rule_that_they_removed_leaves_my_comment_and_names_my_change():
    base = RULES + NOTE.format("gap")
    text, [clash] = merged(
        base, changed(base, "note: gap", "note: gap  # ours", "the\n", "a\n"), RULES
    )
    assert "# ours" in text and "note: gap" not in text
    assert "note gap: they removed it" in clash and "'Mind the gap.' to 'Mind a gap.'" in clash


def test_a_change_follows_its_rule_or_its_file():
    note, head = NOTE.format("gap"), "format: 1\nrules:"
    base = {"x/a.yaml": RULES + note, "x/b.csv": TABLE}
    moved = {"x/a.yaml": RULES, "x/n.yaml": head + note, "x/c.csv": TABLE}
    edited = {"x/a.yaml": RULES + note.replace("Mind", "See"), "x/b.csv": TABLE + "40,1,1,1\n"}
    both = moved | {"x/n.yaml": head + note.replace("Mind", "See"), "x/c.csv": edited["x/b.csv"]}
    assert merge_books(base, edited, moved) == merge_books(base, moved, edited) == (both, [])


def test_a_removed_file_keeps_only_my_cases_and_those_they_are_like():
    cases = "format: 1\ncases:\n  - case: A\n    duty: {x: 1}\n  - case: B\n    duty: {x: 2}\n"
    mine = cases + "  - case: Ours\n    like: A\n"
    files, [clash] = merge_books({"cases.yaml": cases}, {"cases.yaml": mine}, {})
    assert files["cases.yaml"] == changed(mine, "  - case: B\n    duty: {x: 2}\n", "")
    assert "they removed the file" in clash and "Ours" in clash


def test_files_and_folders_come_and_go():
    base = {"x/a.csv": TABLE, "x/b.csv": "k\n1\n", "y/a.csv": TABLE}
    mine = {"x/a.csv": TABLE, "x/b.csv": "k\n2\n", "z/a.csv": TABLE}
    theirs = {"x/a.csv": TABLE, "x/n.yaml": RULES, "y/a.csv": TABLE, "y/n.yaml": RULES}
    files, clashes = merge_books(base, mine, theirs)
    assert list(files) == ["x/a.csv", "x/n.yaml", "z/a.csv"]
    assert clashes == [
        "y/: you removed the folder, and they changed y/n.yaml.",
        "x/b.csv: they removed the file, so your change cannot be kept ('1' removed; '2' added).",
    ]


@pytest.mark.parametrize(("base", "slip"), [(TABLE, "40,1\n"), (RULES, "  - {oops\n")])
def test_a_file_that_cannot_be_read_is_taken_whole(base, slip):
    text, [clash] = merged(base, base + slip, changed(base, "1.5", "1.6"))
    assert text == base + slip and "only one side's file can be kept" in clash


def test_figures_follow_their_columns_to_other_tables(book, released_book):
    base, sizes = released_book.files, "hrc/dimensions.csv"
    mine = {**base, sizes: changed(base[sizes], "69.5,76,", "69.5,77,") + "320,320,240,-,2,3\n"}
    files, clashes = merge_books(base, mine, book.files)
    lengths = files["hrc/lengths.csv"]
    assert "\n90,bored,taper_bush,-,77,-\n90,taper_bush,bored,-,77,-\n" in lengths
    assert sorted(lengths.splitlines()[-4:]) == [
        "320,bored,bored,3,-,-",
        "320,bored,taper_bush,-,2,-",
        "320,taper_bush,bored,-,2,-",
        "320,taper_bush,taper_bush,-,-,-",
    ]
    assert files[sizes].endswith("\n320,320,240\n") and not clashes


def test_what_is_said_about_a_figure_moves_with_it(book, released_book):
    base, sizes = released_book.files, "fd-c/sizes.csv"
    row = "1.24,1.1,1.5,,", "1.3,1.1,1.5,single_pack_weight,We weighed it."
    files, clashes = merge_books(base, {**base, sizes: changed(base[sizes], *row)}, book.files)
    assert ",1.3,86.5,single_pack_weight,We weighed it.\n" in files["fd-c/type_n.csv"]
    assert files[sizes] == book.files[sizes] and not clashes and load_book(files)


def test_a_size_that_i_took_out_goes_from_their_new_tables_too(book, released_book):
    def without(files):
        return {f: re.sub(r"(?m)^70-6,.*\n", "", t) for f, t in without_records(files).items()}

    files, clashes = merge_books(released_book.files, without(released_book.files), book.files)
    assert (without_records(files), clashes) == (without(book.files), [])
