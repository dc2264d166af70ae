import subprocess
import sys

SCRIPT = """
import sys
from torquetrace import Selector

selector = Selector()
duty = {
    "power": "7,5 KW", "speed": "1480 1/min", "torque": "50 NM", "ambient": "40 C",
    "driver_shaft": "Ø48 mm", "hours_per_day": "16 h", "machine": "mixer", "oil": "ja",
}
selector.select(duty).to_dict()
print("pint" in sys.modules)
selector.select(duty | {"power": "10 hp"})
print("pint" in sys.modules)
"""


def test_pint_is_loaded_only_for_a_conversion():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    assert done.stdout.split() == ["False", "True"], done.stderr
