"""Requests whose answers the catalogues print."""

# FLEX's worked example: 477.5 Nm × (1.75 + 0.75) = 1193.75 Nm, so D 120 at 1330 Nm.
MIXER = {"power": "75 kW", "speed": 1500, "machine": "mixer", "starts_per_hour": 50}
FLEX_MIXER = {"duty": MIXER, "catalogues": ["flex"]}

# The cell that gives that 1.75, and a value for it that takes the example past D 120.
FACTOR_FILE, PRINTED_CELL, RAISED_CELL = "flex/factors.yaml", "M: 1.75,", "M: 2.25,"
