import pytest

from engine.errors import InputError
from tests.duties import HRC_EXAMPLE


def test_an_override_is_recorded_with_what_it_displaced(engine):
    overrides, reason = {"hrc.operating_factor": "2.5"}, "Site practice"
    hrc, flex = engine.decide(HRC_EXAMPLE, ["hrc", "flex"], overrides, reason).record()["results"]
    factor = next(factor for factor in hrc["factors"] if factor["name"] == "operating_factor")
    assert (factor["value"], factor["basis"], factor["reason"]) == (2.5, "override", reason)
    # 286.5 Nm × 2.5 × 1.5 is over the 950 Nm of size 180.
    assert (hrc["required_torque"], hrc["size"]) == (1074.375, "230")
    assert "override" in hrc["rests_on"]
    assert any("an override of the catalogue's 1.75. Site practice." in n for n in hrc["notes"])
    assert (flex["service_factor"], "override" in flex["rests_on"]) == (1.75, False)


def test_an_override_answers_where_the_table_has_no_figure(select):
    duty = {"torque": 100, "speed": 1500, "load_class": "G", "starts_per_hour": 200}
    result = select("flex", {"flex.start_up_addition": 1.5}, **duty)
    assert (result["required_torque"], result["size"]) == (250, "D 70")


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        ({"operating_factor": 2}, "names its catalogue"),
        ({"hcr.operating_factor": 2}, "Did you mean 'hrc'"),
        ({"flex.operating_factor": 2}, "not among the catalogues asked for"),
        ({"hrc.operating_facter": 2}, "Did you mean 'operating_factor'"),
        ({"hrc.ambient": 2}, "give it in the duty"),
        ({"hrc.rated_torque": 2}, "differs from size to size"),
        ({"hrc.operating_factor": 0}, "more than 0"),
        ({"hrc.operating_factor": -1}, "negative"),
        ({"hrc.operating_factor": "high"}, "not a number"),
        ({"hrc.load_class": "X"}, "not one of the choices"),
        ({"hrc.operating_factor": 2, "HRC.operating-factor": 3}, "twice"),
    ],
)
def test_an_unusable_override_names_its_cause(engine, overrides, cause):
    with pytest.raises(InputError, match=cause):
        engine.decide(HRC_EXAMPLE, ["hrc"], overrides)
