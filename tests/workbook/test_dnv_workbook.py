import polars as pl
import pytest
from places import EXAMPLES
from spreadsheets import needs_libreoffice, recalculated

import ruleengine

pytestmark = [needs_libreoffice, pytest.mark.slow]


def test_distributions_and_blocks_follow_the_class_and_the_thickness(tmp_path):
    rules, table = ruleengine.load("dnv-c203"), pl.read_csv(EXAMPLES / "offshore-details.csv")
    blocks = {
        "block_range.a": 20,
        "block_cycles.a": 1e7,
        "block_range.b": 90,
        "block_cycles.b": 1e5,
    }
    last = table.head(1).drop("stress_range [MPa]").with_columns(id=pl.lit("blocks"), **blocks)
    table = pl.concat([table, last], how="diagonal")
    rules.evaluate(table).report(tmp_path / "live.xlsx")
    after = rules.evaluate(table, set={"thickness": 48, "sn_class": "C1"})
    typed = {"thickness": [48] * len(table), "sn_class": ["C1"] * len(table)}
    sheet = recalculated(tmp_path / "live.xlsx", typed)
    for name in ("damage", "fatigue_life"):
        assert sheet["Results", name] == pytest.approx(after[name].tolist(), 1e-9)
    assert sheet["Results", "verdict"] == after["verdict"].tolist()
