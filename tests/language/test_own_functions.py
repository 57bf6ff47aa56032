"""Functions with branches, tables and units."""

import numpy as np
import pytest

import ruleengine

RULES = """
    dimensions: {block: {members: [a, b]}}
    inputs: {s: {unit: MPa, over: block, above: 0}, joint: {labels: [butt, fillet]}}
    define:
      cycles:
        symbol: N
        of: [sigma]
        cases:
          - {when: sigma >= 50 MPa, then: 1e7 * (50 MPa / sigma)^3}
          - {when: sigma < KNEE, then: 1e7 * (50 MPa / sigma)^5}
      notch:
        of: [kind]
        table: {by: kind, rows: [[butt, 1.25], [fillet, 2]]}
      excess:
        of: [x, limit]
        cases: [{when: x <= limit, then: 0}, {otherwise: x - limit}]
      y: {formula: sum(1e6 / cycles(notch(joint) * s) over block)}
      z: {unit: kPa, formula: 'excess(s.a, 0.5 MPa) * notch(butt)'}
    examples:
      - {given: {s.a: 50, s.b: 12.5, joint: fillet}, expect: {y: 0.803125, z: 61875}}
      - {given: {s: 0.4, joint: butt}, expect: {z: 0}}
"""
CASE = {"s.a": 50, "s.b": 12.5, "joint": "fillet"}


@pytest.fixture
def rules(own_rules):
    return ruleengine.load(own_rules(RULES.replace("KNEE", "50 MPa"), "y, z"))


def test_each_call_takes_its_own_branch(rules):
    result = rules.evaluate(set=CASE)
    np.testing.assert_allclose([result["y"][0], result["z"][0]], [0.8 + 0.1 / 32, 61875])
    said = str(result.explain())
    assert "cycles(notch(joint) * s)" in said and "case 1 of 2" in said and "case 2 of 2" in said


def test_check_proof_and_pages(rules, tmp_path):
    assert ruleengine.check(rules, strict=True).ok
    assert ruleengine.prove(rules, rules, "y > 0 and z >= 0").ok
    rules.show().report(tmp_path / "book.html")
    rules.evaluate(set=CASE).report(tmp_path / "report.html")
    assert "σ" in (tmp_path / "book.html").read_text("utf-8")
    assert "cycles(" not in str(rules.show())


def test_a_gap_in_a_function_is_found_and_a_change_is_traced(own_rules, rules):
    gapped = own_rules(RULES.replace("KNEE", "20 MPa"), "y, z")
    assert "no case of `cycles(notch(joint) * s)` applies" in str(ruleengine.check(gapped))
    steeper = own_rules(RULES.replace("KNEE", "50 MPa").replace("^5", "^6"), "y, z")
    assert [d["name"] for d in ruleengine.diff(rules, steeper).to_dict()["differences"]] == [
        "cycles"
    ]
    both = ruleengine.compare(rules, steeper, set=CASE)
    assert both["effect.cycles"][0] == pytest.approx(-0.1 / 64)
    assert both["parts_at"][0].startswith("cycles(")
