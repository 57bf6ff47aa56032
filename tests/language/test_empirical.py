import math

import pytest

import ruleengine

INPUTS = """
inputs:
  L: {unit: m, above: 0}
  s: {unit: mm, above: 0}
  p: {unit: MPa, min: 0}
  ReH: {unit: N/mm^2, above: 0}
  T: {unit: degF}
  a: {unit: deg}
define:
"""
CASE = {"L": 200, "s": 800, "p": 0.2, "ReH": 315, "T": 212, "a": 30}
PLATE = (
    "y: {unit: mm, formula: 0.0158 * s * sqrt(p / ReH), empirical: {s: mm, p: kN/m^2, ReH: MPa}}"
)


def folder(own_rules, *definitions):
    return own_rules(INPUTS + "".join(f"  {one}\n" for one in definitions))


@pytest.mark.parametrize(
    ("definitions", "expected"),
    [
        ([PLATE], 0.0158 * 800 * math.sqrt(200 / 315)),
        (["y: {unit: mm, empirical: yes, formula: 5.5 + 0.02 * L + s / 1000}"], 10.3),
        (["y: {unit: cm^3, empirical: {L: ft}, formula: L^1.3}"], (200 / 0.3048) ** 1.3),
        (["y: {unit: degC, empirical: {T: degC}, formula: T / 2}"], 50),
        (["y: {unit: kN, empirical: yes, formula: L * sin(a) + a}"], 130),
        (["y: {unit: deg, empirical: yes, formula: atan(L / 200)}"], 45),
        (["y: {unit: '%', empirical: yes, formula: 'round(L / 7, 1)'}"], 28.6),
        (["y: {unit: m, empirical: yes, cases: [{when: s > 3 * L, then: 2}, {otherwise: L}]}"], 2),
        (["y: {unit: m, empirical: yes, cases: [{when: s > 1 m, then: 2}, {otherwise: s}]}"], 800),
        (
            ["y: {unit: t, empirical: yes, interpolate: {by: L, at: [0, 400], values: [1, s]}}"],
            400.5,
        ),
        (
            [
                "wave: {of: x, unit: m, empirical: {x: m}, formula: 10.75 - ((300 - x) / 100)^1.5}",
                "y: {unit: cm, formula: wave(125 * s + L / 2)}",
            ],
            975,
        ),
    ],
)
def test_a_formula_stands_as_printed(own_rules, definitions, expected):
    rules = ruleengine.load(folder(own_rules, *definitions))
    assert not rules.warnings
    assert rules.evaluate(set=CASE)["y"][0] == pytest.approx(expected, rel=1e-12)


def test_pages_say_the_units(own_rules):
    rules = ruleengine.load(folder(own_rules, PLATE))
    said = str(rules.explain(set=CASE))
    assert "0.0158 * 800 * sqrt(200 / 315) = 10.0718 mm" in said
    for page in (said, str(rules.show("y"))):
        assert "with s in mm, p in kN/m², ReH in MPa" in page
    assert float(rules.expression("y").subs(CASE)) == pytest.approx(10.0718, 1e-5)
    assert ruleengine.prove(rules, rules, "y <= 0.5 * s", "p <= ReH").ok


def test_an_ordinary_formula_shows_its_factor_and_check_asks(own_rules):
    ordinary = "y: {unit: mm, formula: 5 mm + 0.02 * L}"
    rules = ruleengine.load(folder(own_rules, ordinary))
    assert "the units of 0.02 * L give a factor of 1000" in str(rules.explain(set=CASE))
    assert "`y` is rescaled" in str(ruleengine.check(rules))
    covered = folder(own_rules, ordinary + "\nexamples: [{given: {L: 1}, expect: {y: 25}}]")
    assert "rescaled" not in str(ruleengine.check(covered))
    [difference] = ruleengine.diff(
        folder(own_rules, "y: {unit: mm, formula: 2 * L}"),
        folder(own_rules, "y: {unit: mm, formula: 2 * L, empirical: yes}"),
    ).to_dict()["differences"]
    assert difference["affects_results"]


@pytest.mark.parametrize(
    ("definition", "cause"),
    [
        ("y: {unit: mm, empirical: yes, formula: s + 1 mm}", "have no unit"),
        ("y: {unit: mm, empirical: {s: kN}, formula: s}", "cannot read it in kN"),
        ("y: {of: x, empirical: yes, formula: x}", "no unit of its own"),
    ],
)
def test_refusals(own_rules, definition, cause):
    with pytest.raises(ruleengine.RuleError, match=cause):
        ruleengine.load(folder(own_rules, definition))


def test_a_name_that_is_left_out_or_misspelt(own_rules):
    with pytest.warns(ruleengine.RuleEngineWarning):
        rules = ruleengine.load(folder(own_rules, PLATE.replace("ReH: MPa", "Reh: MPa")))
    assert [one.message for one in rules.warnings] == [
        "`empirical` lists `Reh`, which `y` does not use",
        "`empirical` does not list `ReH`, which is read in N/mm^2",
    ]
