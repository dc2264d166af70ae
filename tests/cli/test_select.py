import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.duties import FLEX_EXAMPLE, as_options
from torquetrace import Selector

FLEX = ["select", *as_options(FLEX_EXAMPLE), "--catalogue", "flex"]


def test_the_printed_example_as_a_real_process(run):
    options = "--power 75kW --speed 1500 --machine mixer --starts-per-hour 50 --ambient 25"
    done = run("select", *options.split(), "--catalogue", "flex", "--reference", "PO-17")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("FLEX D 120: rated 1330 Nm")
    for words in ("1.75 + 0.75", "1193.75 Nm", "Why not D 110?", "319 Nm short"):
        assert words in done.stdout
    assert "PO-17" in run("log", "list").stdout


def test_json_is_what_python_gives(invoke, tmp_path):
    done = invoke(*FLEX, "--format", "json", "--no-record")
    typed = {name: str(value) for name, value in FLEX_EXAMPLE.items()}
    assert json.loads(done.stdout) == Selector().select(typed, ["flex"]).to_dict()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("more", "status", "words"),
    [
        (["--oil"], 0, "FRAS"),
        (["--driver-shaft", '1-7/8"'], 0, "47.625 mm"),
        (["--set", "flex.operating_factor=2.5", "--reason", "Site rule"], 0, "FLEX D 140"),
        (["--driver", "diesel"], 1, "How many cylinders"),
        (["--driver-shaft", "500"], 1, "no size fits"),
        (["--power", "80"], 2, "power: it is given more than once"),
        (["--torque", "5 kW"], 2, "torque: '5 kW' is a power"),
        (["--ambiant", "40"], 2, "--ambient"),
        (["--temperature", "40"], 2, "Did you mean '--ambient'?"),
        (["--peak-torque", "100 ft/lbs"], 0, "135.58 Nm"),
        (["--catalogue", "felx"], 2, "Did you mean 'flex'?"),
        (["--set", "flex.operating_factor"], 2, "catalogue.fact=value"),
        (["--rules", "nowhere"], 2, "nowhere"),
        (["--database", "mysql://x/y"], 2, "postgresql://"),
        (["--database", "."], 2, "--no-record"),
        (["--duty", "missing.yaml"], 2, "missing.yaml"),
    ],
)
def test_exit_status_and_cause(invoke, more, status, words):
    done = invoke(*FLEX, *more)
    assert done.exit_code == status
    assert words in (done.stderr if status == 2 else done.stdout)


def test_a_full_disk_is_not_taken_for_no_size():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "torquetrace", *FLEX]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (2, "Error: the output: No space left on device\n")


def test_a_negative_temperature_is_a_value_not_an_option(invoke):
    done = invoke("select", "--ambient", "-10", "--format", "json", "--no-record")
    assert json.loads(done.stdout)["duty"] == {"ambient": -10}


def test_help_lists_every_declared_input(invoke, book):
    text = invoke("select", "--help").stdout
    assert all(f"--{name.replace('_', '-')} " in text for name in book.inputs)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        '{"power": 45, "speed": 1500, "machine": "mixer", "ambient": "122 °F", "oil": false}',
        "power: 45,0\r\nspeed: 1500\r\nmachine: mixer # a note\r\nambient: 50 °C\r\noil: no\r\n",
    ],
    ids=["json", "yaml"],
)
def test_a_duty_file_as_people_save_it(invoke, tmp_path, text, encoding):
    (tmp_path / "duty").write_bytes(text.encode(encoding))
    done = invoke("select", "--duty", "duty", "--catalogue", "hrc", "--format", "json")
    assert json.loads(done.stdout)["results"][0]["required_torque"] == 752.0625


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"power": 1, "power": 2}', "more than once"),
        ("power: 1\npower: 2", "power"),
        ("[1, 2]", "each input by name"),
        ("{power: 1,5}", "1,5"),
        ('{"power": NaN}', "finite"),
        ('{"power": {"kW": 5}}', "a number is needed"),
        ("[" * 5000, "nesting"),
        ("#" * 70_000, "larger than 64 kB"),
    ],
    ids=range(8),
)
def test_an_unusable_duty_file_names_its_cause(invoke, text, cause):
    done = invoke("select", "--duty", "-", input=text)
    assert (done.exit_code, cause in done.stderr) == (2, True), done.stderr


def test_select_loads_no_library_that_it_does_not_need(invoke):
    invoke(*FLEX)
    command = [sys.executable, "-X", "importtime", "-m", "torquetrace", *FLEX]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    loaded = {line.rpartition("|")[2].strip() for line in lines}
    assert "sqlalchemy" in loaded
    assert not loaded & {"pint", "networkx", "fastapi", "openpyxl", "alembic", "reportlab", "mcp"}
