import pytest

import ruleengine

INPUTS = "inputs: {c: {unit: degC}, f: {unit: °F}, rise: {unit: K}, step: {unit: delta_degF}}\n"
CASE = {"c": 20, "f": 212, "rise": 5, "step": 9}


def load(own_rules, formula, unit):
    stated = f"unit: {unit}, " * bool(unit)
    return ruleengine.load(own_rules(f"{INPUTS}define: {{y: {{{stated}formula: '{formula}'}}}}"))


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        ("f", "degC", 100),
        ("c", "degF", 68),
        ("c", "K", 293.15),
        ("f - c", "K", 80),
        ("f - c", "delta_degF", 144),
        ("c + rise", "degC", 25),
        ("step + c", "degC", 25),
        ("f - 5 K", "degF", 203),
        ("max(c, f, 300 K)", "degC", 100),
        ("min(c, -40 °F)", "degC", -40),
        ("1.2e-5 [1/°C] * (c - 50 degF)", "", 1.2e-4),
        ("68 degF - c + (32 degF - 0 degC)", "K", 0),
        ("c > 67 degF and 20 °C == 68 °F and f > 373 K", "", True),
    ],
)
def test_arithmetic(own_rules, formula, unit, expected):
    result = load(own_rules, formula, unit).evaluate(set=CASE)
    assert result["y"][0] == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize(
    ("formula", "unit"),
    [
        ("c + f", "degC"),
        ("2 * c", "degC"),
        ("-c", "degC"),
        ("c - f", "degC"),
        ("c", "delta_degC"),
        ("rise - c", "K"),
        ("c + 5", "degC"),
        ("c > 0", ""),
        ("rise > 20 degC", ""),
        ("c - f > 20 degC", ""),
        ("c / f", ""),
        ("abs(c)", "degC"),
    ],
)
def test_what_has_no_meaning_is_refused(own_rules, formula, unit):
    with pytest.raises(ruleengine.RuleError):
        load(own_rules, formula, unit)


def test_users_give_and_get_any_scale(own_rules, tmp_path):
    (tmp_path / "t.csv").write_text("id,c [°F]\na,32\nb,-40\nc,300 K\nd,10 °C\ne,5 delta_degC\n")
    result = load(own_rules, "c", "degC").evaluate(tmp_path / "t.csv")
    assert result["y"][0] == 0
    assert result["y"][:4] == pytest.approx([0, -40, 26.85, 10])
    assert result["y [degF]"][:4] == pytest.approx([32, -40, 80.33, 50])
    assert "is a difference" in result["message"][4]


def test_a_difference_is_never_shifted(own_rules):
    rules = load(own_rules, "step", "K")
    assert rules.evaluate(set={"step": "10 °C"})["y"][0] == pytest.approx(10)
    assert "unclear" in rules.evaluate({"rise": ["10 °C"], "step": [1]})["message"][0]


def test_a_temperature_is_proved_and_explained(own_rules):
    old, new = load(own_rules, "max(c, 0 degC)", "degC"), load(own_rules, "c + 1 K", "degF")
    assert ruleengine.prove(old, new, "new.y > old.y", "c >= 32 degF").ok
    assert ruleengine.prove(old, new, "new.y > old.y").verdict == "counterexample"
    assert "20 degC + 1 K = 69.8 degF" in str(new.explain(set=CASE))
