"""LibreOffice's results for the formulas, against the engine's for the same cases."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from places import CASES, ROOT
from plates import ABS, ABS_LABELS, CSR, ROOT_TOE, Plates, run
from spreadsheets import differences, inputs_of, needs_libreoffice, recalculated, values

import ruleengine
from ruleengine.cases.job import Job
from ruleengine.comparison.study import joint_form
from ruleengine.compiler.plan import lowering_of, make_plan
from ruleengine.evaluation.inputs import empty_values
from ruleengine.evaluation.result import evaluate
from ruleengine.language.functions import FUNCTIONS
from ruleengine.proof.random_search import random_cases
from ruleengine.workbook.book import write_workbook

pytestmark = [needs_libreoffice, pytest.mark.slow]


def some_cases(editions, count, seed, real=None):
    """Random ones, or the `real` ones with about two inputs of each drawn anew or left out."""
    form, random = joint_form(editions[0], editions[-1]), np.random.default_rng(seed)
    drawn = random_cases(form.fields, editions, frozenset(), seed, count)
    if not real:
        return drawn
    base = Job(CASES / real).cases(form, editions[0].host)
    base, given = base.at(random.integers(len(base), size=count)), {}
    for key, one in drawn.given.items():
        own = base.given[key].values if key in base.given else empty_values(one.field)
        own = own * random.uniform(0.8, 1.3, count) if "stress" in key[0] else own
        share = 1.5 / len(form.fields) * (1 if one.field.kind == "number" else 3)
        chance = random.random(count) * (1 + len(key[1]) * 5)
        own = np.where(chance < share, one.values, own)
        given[key] = replace(one, values=np.where(chance < share / 8, empty_values(one.field), own))
    return replace(drawn, given=given)


def follows_the_engine(folder, specs, count, real=None):
    """Writes a workbook of some cases, types in others, and gives what it then shows."""
    editions = [ruleengine.load(spec)._edition for spec in specs]
    plans = [make_plan(lowering_of(edition)) for edition in editions]
    for seed, name in enumerate(("first.xlsx", "second.xlsx")):
        cases = some_cases(editions, count, seed, real)
        outcomes = [evaluate(plan, cases) for plan in plans]
        write_workbook(folder / name, Job(), outcomes)
    assert not [key for key, cells in formulas(folder / name).items() if cells[0][:1] != "="]
    engine, sheet = values(folder / name), recalculated(folder / "first.xlsx", inputs_of(cases))
    # The engine computes on with an input that is out of range, though it shows no result.
    unread = np.any([outcome.unread for outcome in outcomes], axis=0)
    assert differences(engine, sheet, np.flatnonzero(~unread))[:5] == []
    results = {key: cells for key, cells in engine.items() if key[0] != "Steps"}
    results = {key: cells for key, cells in results.items() if key[0] != "Requirements"}
    assert differences(results, sheet)[:5] == []
    return sheet


def formulas(path):
    every = values(path, formulas=True).items()
    computed = "Steps", "Requirements", "Results"
    return {key: list(map(str, cells)) for key, cells in every if key[0] in computed}


@pytest.mark.parametrize(
    ("specs", "real"),
    [
        (["csr-bc@2006", "csr-bc@rcn3"], "csr-hot-spots.csv"),
        (["csr-bc"], "csr-load-cases.csv"),
        (["abs-fatigue"], "abs-details.csv"),
    ],
    ids=["csr before and after", "csr from load cases", "abs"],
)
def test_shipped_rules(tmp_path, specs, real):
    sheet = follows_the_engine(tmp_path, specs, 50, real)
    verdicts = sheet["Results", "new." * (len(specs) - 1) + "verdict"]
    assert min(map(verdicts.count, ("pass", "fail", "error"))) >= 3


def from_the_manual(folder, page, name, without=()):
    text = (ROOT / "docs" / page).read_text("utf-8")
    (folder / name).mkdir()
    for file, content in re.findall(rf'```yaml title="({name}/.*?)"\n(.*?)```', text, re.DOTALL):
        if Path(file).stem not in without:
            (folder / file).write_text(content.replace(", damage, C_F]", "]"), "utf-8")
    return folder / name


@pytest.mark.parametrize(
    ("page", "name"),
    [("tutorial.md", "pipes"), ("language.md", "lift"), ("language.md", "samples")],
)
def test_the_rules_of_the_manual(tmp_path, page, name):
    rules = from_the_manual(tmp_path, page, name, without=("curve", "friction"))
    sheet = follows_the_engine(tmp_path, [rules], 150)
    steps = [cells for key, cells in sheet.items() if key[0] == "Steps"]
    assert all(any(not str(cell).startswith("(") for cell in cells) for cells in steps)


def test_every_function(tmp_path, own_rules):
    def call(name, function):
        arguments = (
            "x * 1 rad" if one.unit and one.unit.powers else "x" for one in function.arguments
        )
        return f"{name}({', '.join(['z', 'x'] if function.arguments[1:] else arguments)})"

    lines = [
        f'  f_{n}: {{formula: "{call(n, one)}", unit: "{one.result.text}"}}'
        for n, one in FUNCTIONS.items()
    ]
    text = """
inputs: {x: {min: -30, max: 12}, z: {min: -1, max: 6}}
examples: [{given: {x: 0.5, z: 2.5}, expect: {f_sign: 1}}, {given: {x: 2}, expect: {f_sign: 1}}]
define:
"""
    text += "\n".join(lines).replace(', unit: ""', "")
    rules = own_rules(text, ", ".join(f"f_{name}" for name in FUNCTIONS))
    sheet = follows_the_engine(tmp_path, [rules], 100)
    assert all(sum(c != "(error)" for c in sheet["Steps", f"f_{n}"]) > 10 for n in FUNCTIONS)


AWKWARD = """
dimensions:
  side: {members: [port, centre, starboard], present: side != centre or reach > 0}
  share: {steps: {from: 0, to: 1, count: 5}}
inputs:
  x: {min: -3, max: 3}
  q: {over: side, min: -3, max: 3}
  kind: {labels: [a, B, "1", "b*", 'say "so"']}
  flag: {type: boolean, default: yes}
  band: {min: 0, max: 40}
define:
  reach: {formula: x + 1}
  signs: {formula: -x^2 - (x - -2) / (2 / (x + 9)) + 2^(x^2) + (-2)^3}
  root: {formula: x^(1/3) + abs(x)^x * 0, only_if: x != 0}
  by_kind: {table: {by: kind, rows: [[a, 1], [B, -2], ["1", 3], ["b*", x], ['say "so"', "-"]]}}
  lazy: {formula: x <= 0 or ln(x) > 0 and flag}
  spread: {formula: mean(q over side) + product(q over side) - min(q over side) + positive}
  positive: {formula: count(q > 0 over side)}
  line: {interpolate: {by: x, at: [-2, -1, 0.5, 2], values: [3, -1, 0, 7], hold: below}}
  greatest: {formula: argmax(round(q) over side)}
  picked: {formula: "q[greatest] + at_max(q, -q over side)"}
  middle: {formula: "q[centre]"}
  area: {formula: "integral(x * share^2, share over share)"}
  holey: {cases: [{when: x < 1, then: 1}, {when: 0.8 < x < 2.5, then: 2}]}
  long: {table: {by: band, rows: [BANDS]}}
require:
  either: {criterion: "x >= -2 and (flag or any(q < 1 over side)) and not (band > 35)", message: no}
  each: {when: flag, criterion: -2.5 <= q <= x + 4, optional: yes, message: out}
  nought: {criterion: x - 2.5 <= 0, message: above}
"""


def test_awkward_rules(tmp_path, own_rules):
    bands = ", ".join(f"[{at} <= band < {at + 1}, {at * at}]" for at in range(39))
    names = "signs, root, by_kind, lazy, spread, greatest, picked, middle, area, holey, long, line"
    rules = own_rules(AWKWARD.replace("BANDS", bands), names)
    sheet = follows_the_engine(tmp_path, [rules], 300)
    assert {"pass", "fail", "error"} <= set(sheet["Results", "verdict"])


def test_terms_that_cancel_and_zero_to_the_zeroth(tmp_path, own_rules):
    rules = own_rules(
        """
        dimensions: {d: {members: [p, q, r]}}
        inputs: {a: {}, b: {}, c: {over: d}}
        define:
          s: {formula: sign(3 * a - b)}
          t: {formula: sign(sum(c over d))}
          u: {formula: (a - 0.1)^(b - 0.3)}
        """,
        "s, t, u",
    )
    # The second case's terms differ by more than any spreadsheet rounds away by itself.
    cases = {"a": [0.1, 0.1, 0.2], "b": [0.3, 0.3 + 1e-13, 0.3], "c.p": [0.1, 1e5 + 0.1, 1]}
    result = ruleengine.load(rules).evaluate(
        cases | {"c.q": [0.2, -1e5, 1], "c.r": [-0.3, -0.1, 1]}
    )
    result.report(path := tmp_path / "sums.xlsx")
    sheet = recalculated(path)
    for name, expected in {"s": [0, 0, 1], "t": [0, 0, 1], "u": [1, 1, 1]}.items():
        assert list(result[name]) == sheet["Results", name] == expected
    assert "=0,1," in formulas(path)["Steps", "u"][0]


def test_a_control_character_in_a_cell_loses_no_row(tmp_path, own_rules):
    rules = own_rules("inputs: {y: {}}\nrequire: {low: {criterion: y <= 1, message: too high}}")
    (cases := tmp_path / "cases.csv").write_text("id,y\na\x0b1,x\x01y\nb,2\n")
    ruleengine.load(rules).evaluate(cases).report(path := tmp_path / "control.xlsx")
    assert values(path)["Results", "verdict"] == ["error", "fail"]
    assert recalculated(path)["Results", "verdict"] == ["error", "fail"]


@pytest.mark.parametrize(("ship", "labels"), [(CSR, Plates.labels), (ABS, ABS_LABELS)])
def test_a_workbook_of_a_model_starts_from_its_element_stresses(tmp_path, ship, labels):
    plates = Plates(labels=labels).grid([0, 12, 24, 40, 60, 80, 100, 120], [-20, 0, 20])
    plates.rods = [((0, 20, 0), (12, 20, 0))]
    others = [{"toe": (40, 0, 0), "toward": (99, 0, 0)}, {"rod": (6, 20, 0)}]
    result = run(plates.write(tmp_path, [ROOT_TOE, *others], ship))
    result.report(path := tmp_path / "a.xlsx")
    stored = values(path)
    assert differences(stored, recalculated(path)) == []
    stresses = [name for part, name in stored if part == "Inputs" and "surface_stress" in name]
    doubled = {name: [cell and 2 * cell for cell in stored["Inputs", name]] for name in stresses}
    ratios = np.divide(recalculated(path, doubled)["Results", "damage"], result["damage"])
    assert (ratios[:2] > 7).all() and ratios[2] == pytest.approx(1)
