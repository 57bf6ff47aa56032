import pytest
from places import CAPESIZE
from polars.testing import assert_frame_equal

import ruleengine
from ruleengine.comparison import study


@pytest.mark.slow
def test_one_comparison_leaves_nothing_behind_for_the_next(tmp_path, monkeypatch):
    monkeypatch.setenv("RULEENGINE_CACHE", "off")
    old, draft = ruleengine.load("csr-bc"), ruleengine.Draft(tmp_path / "draft", "csr-bc")

    def compared(formula):
        draft.edit("material_factor", draft.item("material_factor") | {"formula": formula})
        return ruleengine.compare(old, draft.load(), CAPESIZE).frame()

    study._lowered.cache_clear()
    alone = compared("1.25")
    compared("thickness / 20 mm")
    assert_frame_equal(compared("1.25"), alone, check_exact=True)
    assert study._lowered.cache_info().hits == 2
    assert alone["old.damage"].to_list() == old.evaluate(CAPESIZE)["damage"].tolist()
