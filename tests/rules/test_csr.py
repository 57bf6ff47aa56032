import numpy as np
import polars as pl
import pytest
from places import CASES, assert_agrees

import ruleengine
from benchmarks.fleet import CONDITIONS, hot_spots

OLD, NEW = "csr-bc@2006", "csr-bc@rcn3"
SPOTS = hot_spots(4000).filter(pl.col("member") != "hatch_corner")


@pytest.mark.parametrize("edition", ["2006", "rcn3"])
@pytest.mark.parametrize("name", ["csr-hot-spots", "csr-load-cases"])
def test_agreement_with_the_separate_implementation(cli, name, edition):
    cli("run", f"csr-bc@{edition}", CASES / f"{name}.csv", "-o", "out.csv")
    assert_agrees(pl.read_csv("out.csv"), f"{name}.expected-{edition}.csv")


def test_no_change_where_condition_1_yields_in_tension():
    both = ruleengine.compare(OLD, NEW, SPOTS, set={"ground": "no"})
    yields = both.new["mean_1"] + 0.6 * both.new["range_1"] > SPOTS["yield_stress"].to_numpy()
    assert yields.sum() > 500
    np.testing.assert_allclose(both["new.damage"][yields], both["old.damage"][yields], 1e-12)


def test_less_damage_for_primary_members_under_compression():
    means = {f"mean_stress.{c}": -0.1 * pl.col(f"stress_range.{c}") for c in CONDITIONS}
    both = ruleengine.compare(
        OLD,
        NEW,
        SPOTS.with_columns(**means),
        set={"member": "primary", "joint": "fillet", "ground": "no"},
    )
    assert (both["new.damage"] < both["old.damage"]).all()


@pytest.mark.parametrize("joint", ["butt", "fillet"])
def test_grinding_leaves_about_60_percent(joint):
    weld = {"member": "primary", "joint": joint, "penetration": "full", "boxing_weld": "no"}
    plain, ground = (
        ruleengine.load(NEW).evaluate(SPOTS, set=weld | {"ground": g})["damage"]
        for g in ("no", "yes")
    )
    share = (ground / plain)[plain >= 1]
    assert len(share) > 500 and share.min() > 0.55 and share.max() < 0.615


def test_grinding_limits_are_checked_where_given_and_said_to_be_unchecked_where_not():
    weld = SPOTS.head(1).to_dicts()[0] | {
        "member": "primary",
        "joint": "butt",
        "ground": "yes",
        "boxing_weld": "no",
    }
    weld |= (
        {f"stress_range.{c}": 50 for c in CONDITIONS}
        | {f"mean_stress.{c}": 0 for c in CONDITIONS}
        | {"ship_type": "BC-A"}
    )
    whole = {"undercut_depth": 0.2, "gross_thickness": 20, "grinding_extent": 400, "spacing": 800}
    cases = [
        {},
        whole | {"grinding_depth": 0.8},
        whole | {"grinding_depth": 1.4},
        {"grinding_depth": 2.1},
    ]
    result = ruleengine.load(NEW).evaluate(
        [weld | case | {"id": i} for i, case in enumerate(cases)]
    )
    assert result["verdict"].tolist() == ["pass", "pass", "pass", "fail"]
    unchecked, clean, deep, _ = result["notices"]
    assert "not checked" in unchecked and clean is None and "deeper than the 1 mm" in deep


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("yield_stress [MPa]", None, "column yield_stress: no value"),
        ("stress_range.alternate [MPa]", None, "column stress_range.alternate: no value"),
        ("joint", "filet", "did you mean `fillet`"),
        ("thickness [mm]", "26 MPa", "wrong kind of unit"),
        ("stress_range.homogeneous [MPa]", "-5", "-5 MPa is out of range"),
        ("length [m]", "149", "column length: 149 m is outside the rule's scope"),
    ],
)
def test_a_bad_row_is_named_and_the_others_are_computed(cli, column, value, cause):
    table = pl.read_csv(CASES / "csr-hot-spots.csv", infer_schema=False)
    table.with_columns(table[column].clone().scatter(0, value)).write_csv("in.csv")
    said = cli("run", NEW, "in.csv", "-o", "out.csv", status=2).stderr
    assert "in.csv, row 2, id HS001" in said and cause in said
    out, expected = pl.read_csv("out.csv"), pl.read_csv(CASES / "csr-hot-spots.expected-rcn3.csv")
    assert out.select("damage", "notch_factor", "verdict").row(0) == (None, None, "error")
    assert cause in out["message"][0]
    np.testing.assert_allclose(out["damage"][1:], expected["damage"][1:], 1e-8)
