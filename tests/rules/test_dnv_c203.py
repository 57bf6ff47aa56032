import numpy as np
import polars as pl
import pytest
from places import CASES, ROOT, assert_agrees
from plates import sloping, square
from scipy import integrate, stats

import ruleengine

DETAIL = {"sn_class": "D", "environment": "air", "thickness": 25, "design_fatigue_factor": 1}
WEIBULL = {"stress_range": 200, "weibull_shape": 1, "cycles": 1e8}
CHANGED = "B1, B2, C, C1, C2"


@pytest.mark.parametrize("edition", ["2010", "2016", "2024"])
def test_agreement_with_the_separate_implementation(cli, edition):
    cli("run", f"dnv-c203@{edition}", CASES / "c203-details.csv", "-o", "out.csv")
    assert_agrees(pl.read_csv("out.csv"), f"c203-details.expected-{edition}.csv")


def test_fine_blocks_give_the_damage_of_their_distribution():
    edges = np.linspace(0, 400, 401)
    shares = np.diff(stats.weibull_min(1, scale=200 / np.log(1e8)).cdf(edges))
    blocks = pl.DataFrame(
        {"id": "a", "block": np.arange(400), "block_range": edges[1:] - 0.5}
    ).with_columns(block_cycles=1e8 * shares)
    found = ruleengine.load("dnv-c203").evaluate(blocks, set=DETAIL)
    assert found["damage"][0] == pytest.approx(0.311145, rel=2e-3)


def test_the_alternative_has_a_step_at_the_knee():
    def damage(second):
        def per_cycle(s):
            knee = (10**15.117 / 5e6) ** 0.25
            return s**4 / 10**15.117 if s >= knee else s**5 / 10**second

        density = stats.expon(scale=200 / np.log(1e8)).pdf
        return 1e8 * integrate.quad(lambda s: per_cycle(s) * density(s), 0, 900, points=[127.2])[0]

    for rules, second in (("dnv-c203@2024", 17.222), ("dnv-c203+old-second-segment", 17.146)):
        found = ruleengine.load(rules).evaluate(DETAIL | WEIBULL | {"sn_class": "B1"})
        assert found["damage"][0] == pytest.approx(damage(second), rel=1e-4)


@pytest.mark.parametrize("load", [{}, WEIBULL | {"block_range": 50, "block_cycles": 1e6}])
def test_a_case_needs_exactly_one_load(load):
    (row,) = ruleengine.load("dnv-c203").evaluate(DETAIL | load).frame().to_dicts()
    assert row["verdict"] == "error" and "give one load" in row["message"]


def test_the_factor_decides_the_verdict_and_not_the_life():
    cases = [DETAIL | WEIBULL | {"design_life": 20, "design_fatigue_factor": n} for n in (3, 4)]
    found = ruleengine.load("dnv-c203").evaluate(cases)
    assert list(found["verdict"]) == ["pass", "fail"]
    np.testing.assert_allclose(found["fatigue_life"], 20 / 0.311145, 2e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("given", "verdict"),
    [
        (f"sn_class not in ({CHANGED})", "proved"),
        ("environment == free_corrosion", "proved"),
        ("sn_class not in (B1, C, C1, C2)", "counterexample"),
    ],
)
def test_where_the_edition_of_2024_changes_nothing(given, verdict):
    claim = "new.damage == old.damage"
    proof = ruleengine.prove("dnv-c203@2016", "dnv-c203@2024", claim, given=[given])
    assert proof.verdict == verdict


def test_the_example_moves_only_for_the_five_curves():
    file = ROOT / "examples/offshore-details.csv"
    both = ruleengine.compare("dnv-c203@2016", "dnv-c203@2024", file)
    moved = pl.read_csv(file)["sn_class"].is_in(CHANGED.split(", ")).to_list()
    assert list(both["new.damage"] != both["old.damage"]) == moved


@pytest.mark.parametrize(("method", "at", "factor"), [("A", 0, 1), ("B", 10, 1.12)])
def test_a_model_gives_the_range_between_two_subcases(tmp_path, method, at, factor):
    ship = "rules: dnv-c203\nsn_class: D\nenvironment: air\ndesign_fatigue_factor: 1\n"
    ship += f"weibull_shape: 1\ncycles: 1e8\nmethod: {method}\nclass_along_weld: C1\n"
    file = square().write(tmp_path, [{"toe_node": (0, 0, 0), "toward_node": (40, 0, 0)}], ship, 1)
    file.write_text(file.read_text().replace("MPa}", "MPa, load_cases: {range: {3: 1, 7: -1}}}"))
    ranges = []
    for side in (1, -1):
        xx, yy, xy = factor * (sloping((at, 0, 0), 3, side) - sloping((at, 0, 0), 7, side))
        principal = np.abs(np.linalg.eigvalsh([[xx, xy], [xy, yy]])).max()
        ranges.append(max(np.hypot(xx, 0.9 * xy), 0.8 * principal))
    rules = ruleengine.load(file)
    assert rules.evaluate(want=["stress_range"])["stress_range"][0] == pytest.approx(max(ranges))
    assert rules.screen().frame()["damage"].min() > 0
