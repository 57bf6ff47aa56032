"""Numbers as keys, labels with an order, and interpolation."""

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

import ruleengine


def test_numbers_are_keys_of_rows_and_columns(own_rules):
    text = """
        inputs: {n: {}, t: {unit: mm}}
        define:
          y:
            table:
              by: n
              across: t
              columns: [10 mm, 2 cm]
              rows: [[-1, 1, 2], [2 or 3, 3, 4]]
          z: {formula: 'n not in (-1, 2)'}
        """
    rules = ruleengine.load(own_rules(text, "y, z"))
    result = rules.evaluate({"n": [-1, 2, 3, 2.5], "t": [20, 10, 20, 10]})
    np.testing.assert_equal(result["y"], [2, 3, 4, np.nan])
    assert result["z"][:3].tolist() == [False, False, True]
    assert "no row applies" in result["message"][3]
    assert ruleengine.check(rules).ok


GRADES = """
    inputs:
      grade: {labels: [A, B, D, E, EH-36], ordered: yes}
      t: {unit: mm}
    define:
      needed:
        labels: [A, D, E]
        ordered: yes
        table: {by: t, rows: [[t <= 20 mm, A], [20 mm < t <= 40 mm, D], [t > 40 mm, E]]}
      y: {formula: 'max(needed, grade, B)'}
      z: {table: {by: grade, rows: [[grade < D, 1], [D <= grade < EH-36, 2], [EH-36, 3]]}}
    require:
      tough: {criterion: grade >= needed, message: too brittle}
"""


def test_labels_with_an_order(own_rules):
    rules = ruleengine.load(own_rules(GRADES, "y, z"))
    result = rules.evaluate({"grade": ["A", "B", "D", "EH-36"], "t": [10, 30, 30, 50]})
    assert result.frame().select("y", "z", "verdict").rows() == [
        ("B", 1, "pass"),
        ("D", 1, "fail"),
        ("D", 2, "pass"),
        ("EH-36", 3, "pass"),
    ]
    assert "grade is B; needed is D" in str(result.explain(2))
    assert rules.expression("z").subs({"grade": "E"}) == 2
    assert ruleengine.check(rules).ok
    assert ruleengine.prove(rules, rules, "y >= B and y >= grade").ok
    assert ruleengine.prove(rules, rules, "y <= E").case["grade"] == "EH-36"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("EH-36], ordered: yes", "EH-36]", "no order|not one of"),
        ("[A, D, E]", "[D, A, E]", "not in the order"),
    ],
)
def test_an_order_must_be_stated_and_agree(own_rules, old, new, cause):
    with pytest.raises(ruleengine.RuleError, match=cause):
        ruleengine.load(own_rules(GRADES.replace(old, new)))


SURFACE = """
    inputs: {a: {unit: m}, b: {}}
    define:
      y:
        unit: kN
        interpolate:
          by: [a, b]
          at: [[0 m, 1 m, 300 cm], [-1, 4]]
          values: [[1, 2], [5, 3], [-2, 8]]
          hold: HOLD
"""


@pytest.mark.parametrize(
    ("hold", "lows", "highs"),
    [
        ("no", [-9, -9], [9, 9]),
        ("both", [0, -1], [3, 4]),
        ("[below, above]", [0, -9], [9, 4]),
    ],
)
def test_interpolation_over_two_names(own_rules, hold, lows, highs):
    points = np.r_[np.random.default_rng(0).uniform(-2, 5, (200, 2)), [[0, -1], [1, 4], [3, 4]]]
    grid, values = ([0, 1, 3], [-1, 4]), [[1.0, 2], [5, 3], [-2, 8]]
    expected = RegularGridInterpolator(grid, values, bounds_error=False)(points.clip(lows, highs))
    rules = ruleengine.load(own_rules(SURFACE.replace("HOLD", hold)))
    result = rules.evaluate({"a": points[:, 0], "b": points[:, 1]})
    np.testing.assert_allclose(result["y"], expected, 1e-12)
    assert "interpolated between 1 m and 300 cm, and between -1 and 4" in str(result.explain(202))
    assert ruleengine.check(rules).ok and "b across" in str(rules.show("y"))
    assert ruleengine.prove(rules, rules, "-2 kN <= y <= 8 kN").ok


def test_the_redline_names_a_point_and_a_held_end(own_rules):
    old = own_rules(SURFACE.replace("HOLD", "no"))
    new = own_rules(SURFACE.replace("HOLD", "[no, above]").replace("[5, 3]", "[5, 4]"))
    [difference] = ruleengine.diff(old, new).to_dict()["differences"]
    aspects = [one["aspect"] for one in difference["aspects"]]
    assert aspects == ["value at 1 m, 4", "end values held for b"]
