"""The harmonised rules in a live workbook, whose conditions and load cases the user names."""

import polars as pl
import pytest
from places import EXAMPLES
from spreadsheets import needs_libreoffice, recalculated

import ruleengine

pytestmark = [
    needs_libreoffice,
    pytest.mark.slow,
    pytest.mark.filterwarnings("ignore::ruleengine.RuleEngineWarning"),
]


def test_the_damage_the_life_and_the_verdict_follow_the_inputs(tmp_path):
    rules, table = ruleengine.load("csr-h"), pl.read_csv(EXAMPLES / "csr-h-tanker.csv")
    before = rules.evaluate(table)
    before.report(tmp_path / "live.xlsx")
    after = rules.evaluate(table.with_columns(pl.lit(48).alias("thickness [mm]")))
    sheet = recalculated(tmp_path / "live.xlsx", {"thickness": [48] * len(table)})
    for name in ("damage", "fatigue_life"):
        assert sheet["Results", name] == pytest.approx(after[name].tolist(), 1e-9)
    assert (after["damage"] != before["damage"]).sum() >= 6
    assert sheet["Results", "verdict"] == after["verdict"].tolist()
