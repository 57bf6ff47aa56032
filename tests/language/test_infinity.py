import json

import numpy as np
import pytest

import ruleengine

CURVE = """
    dimensions: {block: {members: [a, b]}}
    inputs: {range: {unit: MPa, over: block, min: 0}, n: {over: block, min: 0}}
    define:
      N:
        cases:
          - {when: range >= CUT, then: 2e6 * (160 MPa / range)^3}
          - {otherwise: infinity}
      D: {formula: sum(n / N over block)}
      y: {formula: 'FORMULA'}
    examples:
      - {given: {range: 10}, expect: {N.a: infinity}}
      - {given: {range: 160}, expect: {N.a: 2e6}}
"""
CASE = {"range.a": 160, "n.a": 1e6, "range.b": 60, "n.b": 1e9}


def curve(own_rules, formula="D", cut="65 MPa", outputs="y, N, D"):
    return own_rules(CURVE.replace("FORMULA", formula).replace("CUT", cut), outputs)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("D", 0.5),
        ("N[b]", np.inf),
        ("min(N over block)", 2e6),
        ("min(N[b], 1e8)", 1e8),
        ("n[b] / (3 * N[b] + 1)", 0),
        ("N[b] > 1e300 and N[b] >= infinity and N[b] == N[b] and not N[b] < N[a]", True),
        ("0 * N[b] + N[b] / (N[a] + N[b])", np.nan),
        ("-2 * N[b]", np.nan),
    ],
)
def test_values(own_rules, formula, expected):
    result = ruleengine.load(curve(own_rules, formula)).evaluate(set=CASE)
    np.testing.assert_equal(result["y"][0], expected)


@pytest.mark.parametrize("formula", ["ln(N[a])", "N[a]^2", "1 - N[a]", "-infinity"])
def test_where_infinity_cannot_go(own_rules, formula):
    with pytest.raises(ruleengine.RuleError, match="may be infinite"):
        ruleengine.load(curve(own_rules, formula))


def test_every_command_takes_it(cli, own_rules):
    rules, settings = curve(own_rules), [f"--set={k}={v}" for k, v in CASE.items()]
    assert "0 errors, 0 warnings" in cli("check", rules).stdout
    assert json.loads(cli("run", rules, *settings, "--format=json").stdout)[0]["N.b"] == "inf"
    assert "1e6 / 2e6 + 1e9 / infinity = 0.5" in cli("explain", rules, *settings).stdout
    assert "Infinity" not in cli("explain", rules, *settings, "--format=json").stdout
    cli("run", rules, *settings, "-o", "out.xlsx")
    cli("seal", rules, *settings, "-o", "out.zip")
    cli("verify", "out.zip")
    lower = curve(own_rules, cut="50 MPa")
    said = cli("compare", rules, lower, *settings, "--want=N.b", "-o", "impact.html").stderr
    assert "fell in 1 case" in said


def test_proofs_know_that_nothing_is_left_of_a_quotient(own_rules):
    old, new = curve(own_rules), curve(own_rules, cut="50 MPa")
    assert ruleengine.prove(old, new, "new.D >= old.D").ok
    assert ruleengine.prove(old, new, "new.N <= old.N").ok
    assert ruleengine.prove(old, new, "old.D == 0", "all(range < 65 MPa over block)").ok
    for claim in ("old.D > 0 or any(n == 0 over block)", "old.N < 1e300"):
        assert ruleengine.prove(old, new, claim).verdict == "counterexample"
