"""Duties for tests: the makers' printed examples, and varied ones for property tests."""

from hypothesis import strategies as st

FLEX_EXAMPLE = {
    "power": "75kW",
    "speed": 1500,
    "machine": "mixer",
    "starts_per_hour": 50,
    "ambient": 25,
}
HRC_EXAMPLE = {"power": 45, "speed": 1500, "machine": "mixer", "ambient": 50}


def as_options(duty):
    return [f"--{name.replace('_', '-')}={value}" for name, value in duty.items()]


catalogues = st.sampled_from(["flex", "hrc", "pex", "fd-c", "stemflex"])
torques = st.integers(0, 3600).map(lambda step: round(10 ** (0.5 + step / 1000), 2))

_shafts = st.sampled_from([14, 19, 24, 28, 33, 38, 42, 48, 55, 60, 65, 75, 80, 100])
_essentials = st.fixed_dictionaries(
    {
        "torque": torques,
        "speed": st.sampled_from([300, 730, 980, 1000, 1480, 1500, 2950, 3600]),
        "machine": st.sampled_from(["mixer", "piston pump", "belt conveyor", "gear pump", "fan"]),
        "application": st.sampled_from(["press", "machine_tool_auxiliary"]),
    },
    optional={"load_class": st.sampled_from("GMS")},
)
_extras = st.one_of(
    st.fixed_dictionaries({"driver": st.just("piston_engine"), "cylinders": st.integers(1, 8)}),
    st.fixed_dictionaries({"ambient": st.sampled_from([-25, -20, 0, 30, 40, 55, 65, 80, 85])}),
    st.fixed_dictionaries({"starts_per_hour": st.sampled_from([0, 25, 26, 120, 121, 240])}),
    st.fixed_dictionaries({"hours_per_day": st.sampled_from([1, 2, 8, 16, 20])}),
    st.fixed_dictionaries({"driver_shaft": _shafts}, optional={"driven_shaft": _shafts}),
    st.fixed_dictionaries({"driven_shaft": _shafts, "hub": st.just("taper_bush")}),
    st.fixed_dictionaries({"driven_shaft": _shafts, "hub": st.just("clamping_set")}),
    st.fixed_dictionaries({"motor_frame": st.sampled_from(["132M", "280S", "286T"])}),
    st.fixed_dictionaries({"peak_torque": torques, "reversing": st.booleans()}),
    st.fixed_dictionaries(
        {
            "radial_misalignment": st.sampled_from([0.05, 0.3, 1.5]),
            "misalignment_factor": st.just(1.2),
        },
        optional={"angular_misalignment": st.sampled_from([0.05, 0.5])},
    ),
    st.fixed_dictionaries({"axial_misalignment": st.sampled_from([0.2, 1, 3])}),
    st.fixed_dictionaries(
        {
            "vibratory_torque": st.sampled_from([10, 300]),
            "vibration_frequency": st.sampled_from([5, 40]),
        }
    ),
    st.fixed_dictionaries({"shore": st.sampled_from([50, 60])}),
    st.fixed_dictionaries({"flywheel": st.sampled_from([10, 14])}),
    st.fixed_dictionaries({"oil": st.just(True)}),
    st.fixed_dictionaries(
        {
            "driver_inertia": st.sampled_from([0.1, 2]),
            "driven_inertia": st.sampled_from([0.1, 5]),
            "driver_peak_torque": torques,
            "shock": st.sampled_from(["light", "heavy"]),
        }
    ),
)


@st.composite
def duties(draw):
    duty = draw(_essentials)
    for extra in draw(st.lists(_extras, max_size=3)):
        duty |= extra
    return duty
