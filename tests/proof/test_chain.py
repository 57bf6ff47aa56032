import itertools
import random
import warnings

import numpy as np
import pytest
from places import CAPESIZE

import ruleengine
from ruleengine.language.functions import FUNCTIONS
from ruleengine.proof import prove as proving

pytestmark = pytest.mark.slow


def draft(tmp_path, edit):
    folder = tmp_path / "draft"
    folder.mkdir()
    (folder / "edition.yaml").write_text("format: 1\namends: csr-bc@rcn3\n")
    (folder / "change.yaml").write_text(f"reason: trial\nedit: {edit}\n")
    return folder


def test_rcn3_raises_no_damage_and_the_report_says_why(cli, tmp_path):
    proof = ruleengine.prove("csr-bc@2006", "csr-bc@rcn3", "new.damage <= old.damage")
    claims = [step["claim"] for step in proof.steps]
    assert proof.ok and claims[-1] == "new.damage <= old.damage"
    order = ["local_mean_stress <=", "mean_stress_factor <=", "knee >=", "condition_damage <="]
    found = [next(i for i, c in enumerate(claims) if c.startswith(f"new.{n}")) for n in order]
    assert found == sorted(found) and "derivative" in repr(proof)
    cli("compare", "csr-bc@2006", "csr-bc@rcn3", CAPESIZE, "-o", "impact.html")
    assert "never rises" in (tmp_path / "impact.html").read_text("utf-8")


def test_no_hot_spot_that_was_strong_enough_is_too_weak_under_rcn3():
    editions = "csr-bc@2006", "csr-bc@rcn3"
    claim = "not old.fatigue_strength or new.fatigue_strength"
    assert ruleengine.prove(*editions, claim).ok
    # The notice also brings limits on grinding, which a hot spot can break.
    found = ruleengine.prove(*editions, "not (old.verdict == pass and new.verdict == fail)")
    assert found.verdict == "counterexample" and found.case["ground"] == "yes"


@pytest.mark.parametrize(
    "edit",
    [
        "{coating_factor: {cells: {void: 1.2}}}",
        "{time_share: {cells: {length < 200 m: {BC-C: {homogeneous: 0.75}}}}}",
        "{sn_constant: {formula: 1e15}}",
    ],
)
def test_a_harsher_draft_lowers_no_damage(tmp_path, edit):
    folder = draft(tmp_path, edit)
    assert ruleengine.prove("csr-bc", folder, "new.damage >= old.damage").ok
    assert (
        ruleengine.prove("csr-bc", folder, "new.damage <= old.damage").verdict == "counterexample"
    )


@pytest.mark.parametrize(
    ("given", "verdict"),
    [
        ("exp(x) < 1 + x + x^2 / 2", "undecided"),
        ("exp(x) > 2", "proved"),
        ("x == 1.2345", "proved"),
    ],
)
def test_a_claim_is_proved_only_if_some_case_meets_its_conditions(own_rules, given, verdict):
    rules = own_rules("inputs: {x: {min: 1, max: 50}}\ndefine: {y: {formula: x}}")
    proof = ruleengine.prove(rules, rules, "y > 0", given)
    assert proof.verdict == verdict and (proof.ok or "perhaps none can" in proof.reason)


@pytest.mark.parametrize("name", [name for name, one in FUNCTIONS.items() if one.slope])
def test_a_function_moves_as_its_row_says(name):
    function = FUNCTIONS[name]
    with np.errstate(all="ignore"):
        values = function.kernel(*[2.5] * (len(function.arguments) - 1), np.linspace(-9, 9, 3601))
    steps = function.slope * np.diff(values[np.isfinite(values)])
    assert steps.min() >= 0 and steps.max() > 0


SHAPES = [
    "formula: 2 * {v} + z",
    "formula: {v} * z",
    "formula: z / {v}",
    "formula: {v}^1.5 + ln({v})",
    "formula: z^{v}",
    "formula: sqrt({v}) * exp(-1 / {v})",
    "formula: {v} / (1 + {v})",
    "formula: {v} * exp(-{v})",
    "formula: lower_gamma({v}, z) + upper_gamma(2.5, 1 / {v})",
    "formula: max(1, min({v}, 4))^0.3",
    "formula: floor({v}) + z",
    "formula: {v} - 2 * exp(-1e4 * ({v} - 3.1)^2)",
    "formula: {v} - 0.01 / (0.0001 + ({v} - 2.2)^2)",
    "formula: 9 - 1 / ({v} - 2.5)",
    "formula: ({v} - 2)^2",
    "formula: tan({v} * 1 rad)",
    "cases: [{{when: {v} < 3, then: {v}}}, {{otherwise: {v} - 0.2}}]",
    "cases: [{{when: {v} < 3, then: {v}}}, {{otherwise: {v} + 1}}]",
    "cases: [{{when: 2.7 < {v} < 2.72, then: 0.1}}, {{otherwise: {v}}}]",
]


def test_whatever_is_proved_survives_a_dense_search(own_rules, monkeypatch):
    # With next to no random cases, every guess is put to the solver.
    monkeypatch.setattr(proving, "SEARCH_BATCH", 2)
    monkeypatch.setattr(proving, "_by_plain_runs", lambda found, *_: found)
    monkeypatch.setattr(proving.PlainRuns, "newly_refused", lambda *_: [])
    monkeypatch.setattr(proving, "MOST_BATCHES", 1)
    for name in ("QUICK_WORK", "LONG_WORK"):
        monkeypatch.setattr(proving, name, 20_000)
    monkeypatch.setattr(proving._Prover, "has_a_case", lambda self: True)
    monkeypatch.setattr(proving._Prover, "counterexample", lambda self, cases: None)
    x, z = (a.ravel() for a in np.meshgrid(np.linspace(0.5, 5, 4501), [0.3, 0.9, 1, 2.5]))
    chance, proved = random.Random(14), 0
    for first in SHAPES:
        second, factor = chance.choice(SHAPES), chance.choice([1.004, 1.1, 0.9])
        editions = [
            ruleengine.load(
                own_rules(
                    "inputs: {x: {min: 0.5, max: 5}, z: {min: 0.3, max: 2.5}}\ndefine:\n"
                    f"  a:\n    formula: {k} * x\n  b:\n    {first.format(v='a')}\n"
                    f"  y:\n    {second.format(v='b')}\n"
                )
            )
            for k in (1, factor)
        ]
        for name, op in itertools.product("by", ("<=", ">=")):
            if ruleengine.prove(*editions, f"new.{name} {op} old.{name}").ok:
                old, new = (values(one, name, x, z) for one in editions)
                excess = (new - old if op == "<=" else old - new) - 1e-9 * np.abs(old)
                assert not (excess > 0).any(), (first, second, factor, name, op)
                proved += 1
    assert proved >= 10


def values(rules, name, x, z):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return rules.evaluate({"x": x, "z": z}, want=name)[name]
