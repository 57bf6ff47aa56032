"""Rules as a new maintainer might write them. A file's first comment gives the right result."""

import json
import shutil
from pathlib import Path

import pytest
from places import CASES

FOLDERS = CASES / "faults/language"
INFINITY = "cases: [{when: range >= 65, then: 2e6 * (160 / range)^3}, {otherwise: infinity}]"

# The case, its results, and for some folders the mend that their message asks for.
RESULTS = {
    "celsius": ("steel_temperature=450", {"k_y": 0.89}),
    "comma-in-braces": ("x=3", {"y": 2}, "min(x, 2)", "'min(x, 2)'"),
    "implicit-equation": (
        "Re=1e9",
        {"C_F": 0.00153094},
        "formula: (0.242 / log10(Re * C_F))^2",
        "between: [1e-4, 0.1], solve: C_F == (0.242 / log10(Re * C_F))^2",
    ),
    "infinite-life": (
        "range.a=160 n.a=1e6 range.b=60 n.b=1e9",
        {"D": 0.5},
        "only_if: range >= 65, formula: 2e6 * (160 / range)^3",
        INFINITY,
    ),
    "interpolation-2d": ("fck=30 RH=30", {"e": 0.535}),
    "label-in-cell": ("x=a", {"grade": "BC-A"}),
    "missing-functions": ("x=45 phi.a=16 phi.b=20", {"a": 45, "b": 1, "c": 1, "d": 2, "e": 18}),
    "negative-limit-utilisation": ("a=1 M=-150", {"utilisation": 1.5, "verdict": "fail"}),
    "numeric-row-key": ("n=2", {"c": 15}),
    "piecewise-function": ("a=2 b=0.5", {"y": 32.125}),
    "printed-units-silent": (
        "L=200 B=32 C=9.75 Cb=0.8 s=800 p=200 ReH=315",
        {"Z_min [cm^3]": 1.872e7, "t [mm]": 10.0718},
        "formula:",
        "empirical: yes, formula:",
    ),
    "trailing-tab": ("t=10", {"y [MPa]": 5}),
    "true-minus": ("t=-5", {"y [MPa]": 5}),
    "two-sided-utilisation": ("a=2 b=2.5", {"utilisation": 0.8}),
    "yaml-jargon": ("a=3 b=1", {"y": 2.2}, "[a - b]", "(a - b)"),
}
# What `check` says of a folder as it stands, and whether that is also said on every load.
MESSAGES = {
    "bad-escape": ("a backslash begins a code for a character", True),
    "comma-in-braces": ("write formula: 'min(x, 2)'", True),
    "date-is-subtraction": ("`2015-07-01` is read as arithmetic, not as a date", True),
    "decimal-comma-in-max": ("`0,4` is read as two numbers", True),
    "implicit-equation": ("write `solve: left == right` and `between: [low, high]`", True),
    "infinite-life": ("give `N` the case `otherwise: infinity`", True),
    "korean-code-page": ("it was read as cp949", True),
    "name-read-as-unit": ("write `3 * h` for the product", True),
    "printed-units-silent": ("`t` is rescaled: the units of p / ReH give a factor of 0.001", False),
    "yaml-jargon": ("write round brackets", True),
}


def test_every_folder_is_tried():
    assert {one.name for one in FOLDERS.iterdir()} == {*RESULTS, *MESSAGES, "cos-90"}


@pytest.mark.parametrize("name", RESULTS)
def test_the_right_result(cli, name):
    case, expected, *mend = RESULTS[name]
    shutil.copytree(FOLDERS / name, name)
    if mend:
        file = Path(name, "rule.yaml")
        file.write_text(file.read_text().replace(*mend))
    said = cli("run", name, *(f"--set={one}" for one in case.split()), "--format=json")
    [row] = json.loads(said.stdout)
    for key, value in expected.items():
        assert row[key] == (value if isinstance(value, str) else pytest.approx(value, rel=1e-5))
    assert "warning" not in said.stderr


@pytest.mark.parametrize("name", MESSAGES)
def test_the_message(cli, name):
    message, on_every_load = MESSAGES[name]
    loads = name not in ("bad-escape", "comma-in-braces", "implicit-equation", "yaml-jargon")
    assert message in cli("check", FOLDERS / name, status=0 if loads else 1).stdout
    for _ in range(2 * on_every_load):
        assert message in cli("show", FOLDERS / name, status=0 if loads else 2).stderr


def test_a_right_angle_does_not_pass(cli):
    said = cli("run", FOLDERS / "cos-90", "--set=load=10", "--set=angle=90", status=2)
    assert "divides by zero" in said.stderr
