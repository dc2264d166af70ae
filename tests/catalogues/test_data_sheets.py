"""A data sheet holds the figures of the build that is ordered, and of no other."""

import pytest

FD_C = {"torque": 300, "speed": 1500, "driver": "turbine", "application": "paper_textile"}
HRC = {"torque": 900, "speed": 600, "load_class": "G", "driver_shaft": 50, "driven_shaft": 50}
FD_C_WHOLE = ("LF", "weight", "inertia", "single_pack_weight", "single_pack_inertia")


def figures(engine, catalogue, duty, prefixes):
    (result,) = engine.decide(duty, [catalogue]).record(derivations=False)["results"]
    assert result["status"] == "selected"
    return {
        name: value
        for part in result["data_sheet"]
        for name, value in part["values"].items()
        if name.startswith(prefixes)
    }


def builds(catalogue, part):
    (group,) = (group for group in catalogue.groups if catalogue.parts[part] in group.parts)
    return [option.cells for options in group.options for option in options]


@pytest.mark.parametrize(
    ("duty", "printed"),
    [
        ({"design": "S"}, {"LF2": 156.3, "weight": 6.41, "inertia": 0.00796}),
        (
            {"design": "N"},
            {"LF1": 120.4, "single_pack_weight": 5.21, "single_pack_inertia": 0.00591},
        ),
        ({"design": "SX"}, {"LF4": 116.3}),
        ({"design": "NX"}, {"LF3": 80.4}),
        ({"design": "SX", "driver_shaft": 40, "driven_shaft": 55}, {}),
        ({"design": "NX", "driver_shaft": 55, "driven_shaft": 40}, {}),
    ],
)
def test_fd_c_shows_the_length_weight_and_inertia_of_its_type(engine, duty, printed):
    assert figures(engine, "fd-c", FD_C | duty, FD_C_WHOLE) == printed


@pytest.mark.parametrize(
    ("duty", "printed"),
    [
        ({}, {"length_BB": 189}),
        ({"driver_shaft": 24}, {"length_FB_HB": 165.5}),
        ({"driven_shaft": 24}, {"length_FB_HB": 165.5}),
        ({"hub": "taper_bush"}, {"length_FF_FH_HH": 142}),
    ],
)
def test_hrc_shows_the_length_of_its_two_flanges(engine, duty, printed):
    assert figures(engine, "hrc", HRC | duty, "length") == printed


def test_every_fd_c_length_is_that_of_its_hubs_and_what_lies_between(book):
    for build in builds(book.catalogues["fd-c"], "type"):
        lengths = [value for name, value in build.items() if ".LF" in name]
        unlike = build.get("driver_hub.model") != build.get("driven_hub.model")
        if unlike or build["type.hub"] == "shrink_disc":
            assert lengths == []
        else:
            hub = build.get("driver_hub.L1") or build["driver_hub.length"]
            between = build.get("spacer.dbse") or build["dimensions.pack_width"]
            assert lengths == [pytest.approx(2 * hub + between)]


def test_no_fd_c_build_is_lost_for_want_of_a_length(book):
    """A part with no matching row drops the build, and `sparse` would hide that."""
    catalogue = book.catalogues["fd-c"]
    hubs, spacers = (
        [row.values for row in catalogue.parts[part].table.rows]
        for part in ("driver_hub", "spacer")
    )
    pairs = [a for a in hubs for b in hubs if (a["size"], a["hub"]) == (b["size"], b["hub"])]
    double = sum(pair["size"] == spacer["size"] for pair in pairs for spacer in spacers)
    assert len(builds(catalogue, "type")) == len(pairs) + double


def test_every_pair_of_hrc_flanges_has_one_length(book):
    found = builds(book.catalogues["hrc"], "installation")
    assert [sum(".length_" in name for name in build) for build in found] == [1] * (8 * 3 * 3)
