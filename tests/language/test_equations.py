import numpy as np
import pytest
from scipy.optimize import brentq

import ruleengine

SCHOENHERR = """
    inputs: {Re: {min: 1e5}}
    define:
      y: {symbol: C_F, solve: 0.242 / sqrt(y) == log10(Re * y), between: [0, 0.1]}
"""


def test_the_schoenherr_line(own_rules, tmp_path):
    rules, numbers = ruleengine.load(own_rules(SCHOENHERR)), np.geomspace(1e5, 1e10, 40)
    expected = [
        brentq(lambda c, r=r: 0.242 / c**0.5 - np.log10(r * c), 1e-6, 0.1, xtol=1e-18)
        for r in numbers
    ]
    result = rules.evaluate({"Re": numbers})
    np.testing.assert_allclose(result["y"], expected, 1e-13)
    assert result["y"][7] == rules.evaluate({"Re": numbers[7:8]})["y"][0]
    said = str(rules.explain(set={"Re": 1e9}))
    assert "0.242 / sqrt(0.00153094) == log10(1e9 * 0.00153094) between 0 and 0.1" in said
    assert "column Re: no value" in rules.evaluate({"Re": [None, 1e6]})["message"][0]
    assert ruleengine.check(rules).ok
    result.report(tmp_path / "report.pdf")


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("y^3 == x", 2 ** (1 / 3)),
        ("y + x == 0", -2),
        ("y == 0 * x", 0),
        ("exp(y) - 1 == 0 * x", 0),
        ("y == 2 * x", 4),
        ("y == 3 * x", np.nan),
        ("y^2 == x", np.nan),
        ("y^3 == x * y", np.nan),
        ("1 / (y - 0.1) == 0 * x", np.nan),
        ("floor(y) + 0.5 == x", np.nan),
    ],
)
def test_one_root_or_a_refusal(own_rules, equation, expected):
    text = f"inputs: {{x: {{}}}}\ndefine: {{y: {{solve: {equation}, between: [-3, 4]}}}}"
    result = ruleengine.load(own_rules(text)).evaluate({"x": [2]})
    np.testing.assert_allclose(result["y"], [expected], 1e-14, 1e-15)
    assert ("no solution between -3 and 4" in str(result["message"][0])) == np.isnan(expected)


def test_units_members_and_functions(own_rules):
    text = """
        dimensions: {part: {}}
        inputs: {area: {unit: cm^2, over: part}, z: {unit: m, over: part}}
        define:
          y: {unit: mm, solve: sum(area * (z - y) over part) == 0, between: [0, max(z over part)]}
          side_of: {of: A, unit: cm, solve: side_of^2 == A, between: [0, 1 m]}
          side: {unit: mm, formula: side_of(area)}
        """
    case = {"area.deck": 100, "z.deck": 20, "area.keel": 400, "z.keel": 0}
    result = ruleengine.load(own_rules(text, "y, side")).evaluate(set=case)
    np.testing.assert_allclose([result["y"][0], *result["side"][0]], [4000, 100, 200], 1e-14)


def test_the_solver_knows_the_equation(own_rules):
    text = "inputs: {x: {min: 0}}\ndefine: {y: {solve: y^3 + y == FACTOR * x, between: [0, 100]}}"
    old, new = (own_rules(text.replace("FACTOR", factor)) for factor in "12")
    assert ruleengine.prove(old, new, "new.y >= old.y").ok
    assert ruleengine.prove(old, new, "new.y <= 1.3 * old.y").verdict == "counterexample"
