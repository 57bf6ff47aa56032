"""Each command finds the worse surface for itself."""

import numpy as np
import pytest
from plates import CSR, ROOT_TOE, run, square

import ruleengine

RULES = """
dimensions: {load: {members: [a]}, part: {members: [xx, yy, xy]}, at: {members: [one, two]}}
inputs:
  x: {unit: mm, over: at, model: distance}
  s: {unit: MPa, over: [load, part, at], model: stress, model_only: yes}
  preload: {unit: MPa, default: 0}
  grade: {labels: [pulled, pushed], default: pulled}
define:
  strength: {unit: MPa, formula: 100}
  shift: {unit: MPa, table: {by: grade, rows: [[pulled, 0], [pushed, -70]]}}
  y: {unit: MPa, formula: "abs(s[a, xx, one] + preload + shift)"}
require:
  strong: {criterion: y <= strength, message: too high}
  same_on_both: {criterion: 0.99 <= 1, message: never}
"""


@pytest.fixture
def bent(tmp_path, own_rules):
    """60 MPa on the top and -40 on the bottom."""
    plates = square()
    plates.stress, plates.labels = lambda _, __, side: np.array([10 + 50 * side, 0, 0]), ["a"]
    return plates.write(tmp_path, [ROOT_TOE], ""), own_rules(RULES)


def test_a_criterion_that_is_the_same_on_both_does_not_choose(bent):
    file, rules = bent
    for preload, surface, value in ((0, "top", 60), (-30, "bottom", 70)):
        for want in (None, "preload"):
            result = ruleengine.load(rules).evaluate(file, set={"preload": preload}, want=want)
            assert (result["surface"][0], result["y"][0]) == (surface, value)


def test_a_trial_chooses_anew(bent):
    result = ruleengine.load(bent[1]).evaluate(bent[0])
    assert result.case("S1", {"preload": -30})["y"] == [70]


def test_a_limit_holds_on_both_surfaces(bent):
    rules = ruleengine.load(bent[1])
    assert rules.solve(bent[0], for_="preload", set={"preload": -5})["limit"] == pytest.approx([40])
    assert rules.solve(bent[0], for_="preload", set={"preload": 45})["limit"] == pytest.approx([40])
    # There the top governs at first, but the bottom fails at the nearer turn.
    assert rules.solve(bent[0], for_="preload", set={"preload": -90})["limit"] == pytest.approx(
        [-60]
    )
    assert rules.solve(bent[0], for_="grade")["limit"] == ["pulled"]


def test_each_edition_of_a_comparison_has_its_own(bent, own_rules):
    new = own_rules(RULES.replace("[pulled, 0]", "[pulled, -30]"))
    frame = ruleengine.compare(bent[1], new, bent[0]).frame()
    assert frame.select("old.y [MPa]", "new.y [MPa]").row(0) == (60, 70)
    assert frame.select("^effect.*$").row(0) == (30, -20)
    assert frame.columns.count("effect.other_surface [MPa]") == 1


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*names the rules")
def test_editions_and_readings_of_csr_equal_their_own_runs(tmp_path):
    file = square().write(tmp_path, [ROOT_TOE], CSR.replace("primary", "stiffener\nprofile: tee"))
    both = ruleengine.compare("csr-bc@2006", "csr-bc@rcn3", file)
    readings = run(file, readings=True)
    found = {
        "csr-bc@2006": both["old.damage"],
        "csr-bc@rcn3": both["new.damage"],
        "csr-bc+second-slope-6": readings["reading.second-slope-6"],
    }
    for name, damage in found.items():
        sides = (
            ruleengine.load(name).evaluate(file, set={"surface": s}) for s in ("top", "bottom")
        )
        assert damage == pytest.approx(max(side["damage"] for side in sides))
