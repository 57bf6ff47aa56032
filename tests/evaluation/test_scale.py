import pickle
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import polars as pl
import pytest
from places import CAPESIZE, CASES
from polars.testing import assert_frame_equal

import ruleengine
from benchmarks import by_hand, lambdified
from benchmarks.fleet import hot_spots
from ruleengine.api.running import batches
from ruleengine.evaluation import runner
from ruleengine.rulebook.cache import cached


@pytest.mark.parametrize("rival", [lambda _: by_hand.damage, lambdified.compile_damage])
def test_the_benchmark_rivals_agree(rival):
    rules, frame = ruleengine.load("csr-bc"), hot_spots(5000)
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(
            rules.evaluate(frame)["damage"], rival(rules)(frame), 1e-10, equal_nan=False
        )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "threads", "count"), [(1, 1, 40), (2500, 2, 3000), (10_000, 5, 3000)]
)
def test_results_do_not_depend_on_blocks_or_threads(monkeypatch, values, threads, count):
    details = (
        pl.read_csv(CASES / "abs-details.csv", infer_schema_length=None)
        .drop("id")
        .sample(count, with_replacement=True, seed=1)
    )
    spots = hot_spots(count).with_columns(pl.col("thickness").replace(22.0, None))
    jobs = [(ruleengine.load("csr-bc@2006"), spots), (ruleengine.load("abs-fatigue"), details)]
    whole = [rules.evaluate(frame).frame() for rules, frame in jobs]
    monkeypatch.setattr(runner, "BLOCK_VALUES", values)
    monkeypatch.setenv("RULEENGINE_THREADS", str(threads))
    for (rules, frame), expected in zip(jobs, whole, strict=True):
        assert_frame_equal(rules.evaluate(frame).frame(), expected, check_exact=True)


@pytest.mark.filterwarnings("ignore::ruleengine.RuleEngineWarning")
@pytest.mark.parametrize("empty", ["", "x", "z", "kind"])
def test_blocks_that_each_take_one_branch_give_what_one_block_gives(own_rules, monkeypatch, empty):
    rules = ruleengine.load(
        own_rules(
            """
            inputs: {x: {}, z: {default: 2}, kind: {labels: [a, b]}}
            define:
              y:
                cases:
                  - {when: x < 4, then: 1}
                  - {when: x >= 4 and x < 8, then: 2}
                  - {when: x >= 8 and kind == a, then: z / (x - 9)}
              w:
                cases:
                  - {when: x < 100, then: 3}
            """
        )
    )
    cases = {"x": [*range(12)], "z": [*range(12)], "kind": ["a"] * 10 + ["b", "a"]}
    if empty:
        cases[empty][-1] = None
    whole = rules.evaluate(cases, want="y, w").frame()
    assert whole["y"][:10].to_list() == [1] * 4 + [2] * 4 + [-8, None]
    monkeypatch.setattr(runner, "BLOCK_VALUES", 4)
    assert_frame_equal(rules.evaluate(cases, want="y, w").frame(), whole, check_exact=True)


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_batches_give_the_same_table_and_a_short_list_of_bad_rows(cli, monkeypatch, suffix):
    frame = hot_spots(5000).with_columns(
        pl.when(pl.int_range(5000) % 2 == 0).then("length").otherwise(100.0)
    )
    getattr(frame, f"write_{suffix}")(f"in.{suffix}")
    monkeypatch.setattr(batches, "BATCH_ROWS", 700)
    said = cli("run", "csr-bc", f"in.{suffix}", "-o", "out.parquet", status=2).stderr
    assert "and 2,495 more rows like those" in said and said.count("\n") < 20
    np.testing.assert_array_equal(
        pl.read_parquet("out.parquet")["damage"],
        ruleengine.load("csr-bc").evaluate(frame)["damage"],
    )


def test_a_damaged_cache_is_rebuilt_and_an_unusable_one_is_no_error(tmp_path, monkeypatch):
    monkeypatch.setenv("RULEENGINE_CACHE", str(tmp_path))
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: cached("key", lambda: "first"), range(20))) == {"first"}
    assert cached("key", lambda: "second") == "first"
    [entry] = (tmp_path / "compiled").iterdir()
    entry.write_bytes(entry.read_bytes().replace(b"first", b"forge"))
    assert cached("key", lambda: "second") == "second"
    monkeypatch.setenv("RULEENGINE_CACHE", str(entry))
    assert cached("key", lambda: "third") == "third"


def imported(*args):
    log = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "ruleengine", *map(str, args)],
        capture_output=True,
        text=True,
        check=True,
    )
    return {line.rpartition("|")[2].strip() for line in log.stderr.splitlines()}


@pytest.mark.slow
def test_start_up_imports_little():
    assert not imported("--help") & {"numpy", "scipy", "polars", "sympy", "pint"}
    imported("run", "csr-bc", CAPESIZE)
    second = imported("run", "csr-bc", CAPESIZE)
    assert "polars" in second and not second & {"scipy", "sympy", "pint", "lark", "jsonschema"}


def test_a_used_edition_pickles():
    rules = ruleengine.load("abs-springing")
    expected = rules.evaluate(CASES / "springing/ship.yaml")["springing_factor"]
    assert (
        pickle.loads(pickle.dumps(rules)).evaluate(CASES / "springing/ship.yaml")[
            "springing_factor"
        ]
        == expected
    )


@pytest.mark.filterwarnings("ignore::ruleengine.RuleEngineWarning")
@pytest.mark.parametrize(
    ("rules", "file"),
    [
        ("csr-bc", "csr-hot-spots"),
        ("abs-fatigue", "abs-details"),
        ("csr-h", "csr-h-hot-spots"),
        ("dnv-c203", "c203-details"),
    ],
)
def test_leaving_out_what_no_case_gives_changes_no_result(monkeypatch, rules, file):
    rules, table = ruleengine.load(rules), pl.read_csv(CASES / f"{file}.csv").head(12)
    numbers = table.select(~pl.selectors.string()).columns
    names = sorted({re.split(r"[. ]", name)[0] for name in numbers})
    for name in ["nothing", *names[:: 1 + len(names) // 8]]:
        cases = table.drop(pl.selectors.matches(rf"^{name}\b"))
        whole = rules.evaluate(cases).frame()
        with monkeypatch.context() as patch:
            patch.setattr(runner, "BLOCK_VALUES", 4)
            assert_frame_equal(rules.evaluate(cases).frame(), whole, check_exact=True)


def test_clauses_for_a_model_do_not_shrink_the_blocks_of_typed_stresses(monkeypatch):
    rules, cases, sizes = ruleengine.load("csr-bc"), hot_spots(30_000), []
    block = runner.Block
    monkeypatch.setattr(runner, "Block", lambda *given: sizes.append(given[2]) or block(*given))
    rules.evaluate(cases)
    assert sizes == [slice(0, 30_000)]


@pytest.mark.parametrize(
    "passed_on",
    ["{cases: [{when: x < 100, then: shared}, {otherwise: z}]}", "{formula: 'max(shared, -100)'}"],
)
@pytest.mark.parametrize("want", ["kept, late", "late, kept", "y"])
def test_an_array_is_not_written_over_while_another_value_holds_it(own_rules, passed_on, want):
    rules = ruleengine.load(
        own_rules(
            f"""
            inputs: {{x: {{}}, z: {{}}}}
            define:
              shared: {{formula: x * z - 6}}
              kept: {passed_on}
              late: {{cases: [{{when: kept < 100, then: abs(shared) - x}}, {{otherwise: z}}]}}
              y: {{formula: kept * late}}
            """
        )
    )
    x, z = np.array([1.0, 2, 3, -4]), np.array([2.0, 3, 5, 7])
    result = rules.evaluate({"x": x.copy(), "z": z.copy()}, want=want)
    kept, late = x * z - 6, np.abs(x * z - 6) - x
    for name, expected in {"kept": kept, "late": late, "y": kept * late}.items():
        assert result[name].tolist() == expected.tolist()
