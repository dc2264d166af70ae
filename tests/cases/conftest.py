import pytest
from click.testing import CliRunner

from torquetrace.cli import cli

HEAD = """format: 1
catalogue: {name: Demo, maker: Nobody, title: A made-up coupling}
"""
# A book of its own, so that these tests hold whatever the shipped rules come to say.
FILES = {
    "common/inputs.yaml": """format: 1
rules:
  - {input: torque, label: Torque, unit: Nm, above: 0, ask: Which torque}
  - {input: ambient, label: Ambient, unit: °C, assume: 20}
  - {input: shaft, label: Shaft, unit: mm}
""",
    "demo/catalogue.yaml": HEAD
    + """rules:
  - {part: size, source: Sizes, file: sizes.csv, named_by: size}
  - {derive: nominal_torque, label: Torque, unit: Nm, source: Method, formula: torque}
  - derive: service_factor
    label: Service factor
    source: Factors
    bands:
      of: ambient
      rows:
        - {below: 40 °C, value: 1.5}
        - {from: 40 °C, to: 80 °C, value: 2}
  - derive: required_torque
    label: Required torque
    source: Method
    formula: nominal_torque * service_factor
  - {derive: rated_torque, label: Rated torque, source: Sizes, formula: size.rating}
  - {check: torque, label: Torque, source: Method, require: required_torque <= rated_torque}
  - {check: bore, label: Bore, source: Sizes, require: shaft <= size.bore}
  - {note: hot, source: Factors, when: ambient > 60 °C, text: Shield it from the heat.}
""",
    "demo/sizes.csv": "size,rating [Nm],bore [mm]\nA,100,20\nB,200,30\nC,400,40\n",
}


@pytest.fixture
def demo(tmp_path):
    for name, text in FILES.items():
        path = tmp_path / "book" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    return tmp_path / "book"


@pytest.fixture
def rules_test(demo):
    """Writes these cases, the first on line 3, and runs the command."""

    def rules_test(*cases, options=()):
        if cases:
            text = "format: 1\ncases:\n" + "".join(f"  - {{{case}}}\n" for case in cases)
            (demo / "demo" / "cases.yaml").write_text(text, encoding="utf-8")
        arguments = ["rules", "test", "--rules", str(demo), *options]
        return CliRunner().invoke(cli, arguments, catch_exceptions=False, color=True)

    return rules_test
