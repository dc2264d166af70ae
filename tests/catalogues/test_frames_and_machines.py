"""The lists that the catalogues share."""

from fractions import Fraction

import pytest

from engine.errors import InputError

DRIVE = {"torque": 10, "load_class": "G"}
# Shaft diameters in inches, from the Hydraulic Institute's motor dimension table.
NEMA = {
    "5/8": "56",
    "7/8": "143T 145T",
    "9/8": "182T 184T",
    "11/8": "213T 215T",
    "13/8": "254T 256T 284TS 286TS",
    "15/8": "284T 286T 324TS 326TS 364TS 365TS",
    "17/8": "324T 326T 404TS 405TS",
    "19/8": "364T 365T 444TS 445TS 446TS 447TS 448TS 449TS",
    "23/8": "404T 405T",
    "27/8": "444T 445T 446T 447T 448T 449T",
}


def facts_of(engine, catalogue, **duty):
    return engine.decide(duty, [catalogue]).selections[0].facts


@pytest.mark.parametrize("speed", [1750, 3550])
@pytest.mark.parametrize(("inches", "frames"), NEMA.items())
def test_a_nema_frame_gives_its_shaft_at_any_speed(engine, inches, frames, speed):
    for frame in frames.split():
        facts = facts_of(engine, "pex", motor_frame=f"NEMA {frame}", speed=speed, **DRIVE)
        assert facts["driver_shaft"] == pytest.approx(Fraction(inches) * 25.4)


@pytest.mark.parametrize("spelling", ["280S", "280 S", "IEC 280S", "iec280s", "frame 280 s"])
def test_every_catalogue_takes_the_frames_shaft(engine, spelling):
    decided = engine.decide(DRIVE | {"motor_frame": spelling, "speed": 1480})
    assert [selection.facts["driver_shaft"] for selection in decided.selections] == [75] * 5


@pytest.mark.parametrize(
    ("marking", "shaft"),
    [
        ("D200L", 55), ("225S/M", 60), ("180ML", 48), ("112M-2", 28), ("71M", 14), ("200 M", 55),
        ("160", 42), ("ND 280 SM", 75), ("M3BP 132SMB 4", 38), ("Y2-160M1-2", 42), ("250-M", 65),
        ("DRN100LS4", 28), ("56B", 9), ("56C", 15.875), ("213TC", 34.925), ("324TD", 53.975),
        ("254/6T", 41.275), ("365TSC", 47.625),
    ],
)  # fmt: skip
def test_a_frame_is_read_as_motors_are_marked(engine, marking, shaft):
    facts = facts_of(engine, "pex", motor_frame=marking, speed=1480, **DRIVE)
    assert facts["driver_shaft"] == pytest.approx(shaft)


@pytest.mark.parametrize("marking", ["286TZ", "215JM", "1LA7133-4AA", "132M or 160M", "1600M"])
def test_a_marking_that_does_not_fix_the_shaft_is_refused(engine, marking):
    with pytest.raises(InputError, match="not in the list"):
        facts_of(engine, "pex", motor_frame=marking, speed=1480, **DRIVE)


@pytest.mark.parametrize(("frame", "is_said"), [("280M", False), ("315SM", True), ("355M", True)])
def test_from_frame_315_up_makers_differ(select, frame, is_said):
    notes = select("flex", motor_frame=frame, speed=980, **DRIVE)["notes"]
    assert any("makers' shafts differ" in note for note in notes) == is_said


@pytest.fixture(scope="module")
def machines(book):
    entries = book.inputs["machine"].entries.entries.values()
    return [entry for entry in entries if entry.row.at.file == "common/machines.csv"]


def test_the_list_has_140_machines_in_21_industries(machines):
    assert (len(machines), len({machine.group for machine in machines})) == (140, 21)


def test_only_two_machines_differ_in_class_between_the_tecnamic_catalogues(engine, machines):
    different = {}
    for machine in machines:
        duty = {"torque": 10, "speed": 1000, "machine": machine.id}
        selections = engine.decide(duty, ["flex", "hrc", "pex"]).selections
        classes = "".join(selection.facts["load_class"] for selection in selections)
        if len(set(classes)) > 1:
            different[machine.name] = classes
    assert different == {"Bucket conveyors for flour": "GGM", "Countershafts, line shafts": "GGM"}


def test_every_machine_is_found_by_its_name_and_industry(engine, machines):
    for machine in machines:
        duty = {"torque": 10, "speed": 1000, "machine": machine.name, "industry": machine.group}
        assert facts_of(engine, "flex", **duty)["machine"] == machine.id
