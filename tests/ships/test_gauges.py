"""Measured records under dnv-c203, against the package `rainflow`."""

import json
import shutil
import zipfile
from itertools import pairwise

import numpy as np
import polars as pl
import pytest
import rainflow
from hypothesis import given, settings
from hypothesis import strategies as st
from places import ROOT

import ruleengine
from ruleengine.ships.mechanics import history
from ruleengine.ships.mechanics.rainflow import close_cycles
from ruleengine.ships.readers import gauge_file

YEAR = 365.25 * 86_400
DETAIL = {"sn_class": "D", "environment": "air", "thickness": 25, "design_fatigue_factor": 2}
START = np.datetime64("2025-01-31T23:30", "ms")
pytestmark = pytest.mark.filterwarnings("ignore::ruleengine.RuleEngineWarning")


def miner(*histories):
    ranges, counts = np.array([one for own in histories for one in rainflow.count_cycles(own)]).T
    knee = (10**12.164 / 1e7) ** (1 / 3)
    return counts @ np.where(ranges < knee, ranges**5 / 10**15.606, ranges**3 / 10**12.164)


def waves(count, seed=0):
    noise = np.random.default_rng(seed).normal(0, 30, count + 4)
    return np.convolve(noise, [0.3, 0.6, 0.8, 0.6, 0.3], "valid").round(3)


def write(folder, values, spans, clock=lambda at: (START + 500 * at).astype(str)):
    """The names do not tell the order in time."""
    folder.mkdir(exist_ok=True)
    for start, stop in spans:
        columns = {"time": clock(np.arange(start, stop)), "deck [MPa]": values[start:stop]}
        pl.DataFrame(columns).write_csv(folder / f"{start * 7919 % 10007}-{stop}.csv")


def run(folder, want=None, years=10, **options):
    case = DETAIL | {"years_in_service": years, "record": {"files": str(folder), **options}}
    return ruleengine.load("dnv-c203").evaluate(case, want=want)


@settings(max_examples=300)
@given(st.lists(st.integers(-4, 4), min_size=2, max_size=60), st.sets(st.integers(1, 59)))
def test_any_pieces_give_the_count_of_the_whole(values, cuts):
    values, counting, runs = np.array(values, float), history.Counting(), []
    for start, stop in pairwise([0, *sorted(c for c in cuts if c < len(values)), len(values)]):
        closed, left = close_cycles(values[start:stop].copy())
        counting.cycles[0].add(closed)
        runs.append(history.SampleRun(start, stop - 1, 0, 1.5, left))
    counting.join(runs)
    # The package passes over a series of two samples, and counts a flat one as a range of 0.
    expected = {r: n for r, n in rainflow.count_cycles([*values, values[-1]]) if r}
    assert dict(zip(*counting.cycles[0].total(), strict=True)) == expected


@pytest.mark.parametrize("seed", range(4))
def test_a_history_cut_into_files_at_random(tmp_path, seed):
    values = waves(9000, seed)
    cuts = {1, 2, 3600, *np.random.default_rng(seed).integers(1, 9000, 12).tolist()}
    write(tmp_path / "logs", values, pairwise([0, *sorted(cuts), 9000]))
    found, seconds = run(tmp_path / "logs"), 8999 / 2
    assert found["recorded_damage"][0] == pytest.approx(miner(values), rel=1e-9)
    assert found["recorded_time"][0] == pytest.approx(seconds / YEAR, rel=1e-9)
    rate = miner(values) / seconds * YEAR
    assert found["damage"][0] == pytest.approx(10 * rate)
    assert found["remaining_life"][0] == pytest.approx(0.5 / rate - 10)
    assert "gap" not in found.frame()["notices"][0]


def test_close_ranges_of_a_long_record_are_merged(tmp_path):
    values = np.random.default_rng(5).normal(0, 30, 400_000)
    write(tmp_path / "logs", values, pairwise([0, 10_000, 290_000, 400_000]))
    result = run(tmp_path / "logs")
    assert result["recorded_damage"][0] == pytest.approx(miner(values), rel=1e-6)
    result.seal(tmp_path / "a.zip")
    assert (tmp_path / "a.zip").stat().st_size < 1_000_000


def test_gaps_are_not_time_without_damage(tmp_path):
    values = waves(9000)
    write(tmp_path / "logs", values, [(0, 1000), (1000, 2000), (5000, 9000)])
    inner = next((tmp_path / "logs").glob("*-9000.csv"))
    pl.read_csv(inner).filter(~pl.int_range(pl.len()).is_between(100, 199)).write_csv(inner)
    with pytest.warns(UserWarning, match="2 gaps, of 1551 s in all.*From 2025-01-31 23:46:39.500"):
        found = run(tmp_path / "logs")
    parts = values[:2000], values[5000:5100], values[5200:]
    assert found["recorded_damage"][0] == pytest.approx(miner(*parts), rel=1e-9)
    assert found["recorded_time"][0] == pytest.approx((5900 - 3) / 2 / YEAR)
    assert "the record has gaps" in found.frame()["notices"][0]


@pytest.mark.parametrize("clock", [lambda at: (START + 500 * at).astype(str), lambda at: at / 2])
def test_each_time_counts_once(tmp_path, clock):
    values, logs = waves(5000), tmp_path / "logs"
    write(logs, values, [(0, 2100), (2000, 3001), (3000, 5000)], clock)
    shutil.copy(logs / "0-2100.csv", logs / "copy.csv")
    with pytest.warns(UserWarning, match="2 overlaps"):
        found = run(logs)
    assert found["recorded_damage"][0] == pytest.approx(miner(values), rel=1e-9)
    assert found["recorded_time"][0] == pytest.approx(4999 / 2 / YEAR)


def test_a_file_may_fill_the_gap_of_another(tmp_path):
    values, logs = waves(3000), tmp_path / "logs"
    write(logs, values, [(0, 3000), (900, 2000)])
    whole = pl.read_csv(logs / "0-3000.csv")
    pl.concat([whole[:1000], whole[2000:]]).write_csv(logs / "0-3000.csv")
    assert run(logs)["recorded_damage"][0] == pytest.approx(miner(values), rel=1e-9)


def test_a_cycle_belongs_to_the_month_in_which_it_closes(tmp_path):
    write(tmp_path / "logs", np.resize([0.0, 100], 10_801), [(0, 5000), (5000, 10_801)])
    found = run(tmp_path / "logs", want=["recorded_damage"])
    found.seal(tmp_path / "a.zip")
    with zipfile.ZipFile(tmp_path / "a.zip") as seal:
        months = json.loads(seal.read(next(n for n in seal.namelist() if "counted" in n)))["months"]
    assert [(m["month"], m["recorded"], m["seconds"] / 86_400) for m in months] == [
        (202501, 1799.5, 31),
        (202502, 3600.5, 28),
    ]
    assert [(m["ranges"], m["counts"]) for m in months] == [([100], [1799]), ([100], [3601])]


def test_clocks_that_start_anew_need_the_order(tmp_path):
    values = waves(1200)
    for number, part in enumerate(np.split(values, 12), 1):
        frame = pl.DataFrame({"time [s]": np.arange(100) / 2, "deck [microstrain]": part * 5})
        frame.write_csv(tmp_path / f"log{number}.csv")
    with pytest.raises(
        ruleengine.InputError, match=r"(?s)times are those of another.*order: names"
    ):
        run(tmp_path / "log*.csv", modulus="200 GPa")
    found = run(tmp_path / "log*.csv", modulus="200 GPa", order="names")
    assert found["recorded_damage"][0] == pytest.approx(miner(values), rel=1e-9)
    assert found["recorded_time"][0] == pytest.approx(599.5 / YEAR)


@pytest.mark.parametrize(
    ("form", "options"),
    [
        ("%d.%m.%Y %H:%M:%S%.3f", {}),
        ("%d/%m/%y %H:%M:%S%.3f", {"dates": "day_first"}),
        ("%m/%d/%Y %I:%M:%S%.3f %p", {"dates": "month_first"}),
        ("%Y-%m-%dT%H:%M:%S%.3f+02:00", {}),
    ],
)
def test_dates_as_loggers_write_them(tmp_path, form, options):
    values = waves(5000)
    spans = [(0, 3600), (3600, 5000)]
    write(
        tmp_path / "logs", values, spans, lambda at: pl.Series(START + 500 * at).dt.strftime(form)
    )
    found = run(tmp_path / "logs", **options)
    assert found["recorded_damage"][0] == pytest.approx(miner(values), rel=1e-9)
    if options:
        with pytest.raises(ruleengine.InputError, match="may begin with the day or with the month"):
            run(tmp_path / "logs")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("time [s],deck [MPa]\n1,5\n2,6\n2,7\n", r"bad.csv, row 4: the time is not later"),
        ("time [s],deck [MPa]\n1,5\n2,\n3,7\n", r"bad.csv, row 3"),
        ("time [s],deck [MPa]\n1,5\n2,6\n", "only one of this file and .* has dates"),
        ("time [s],deck [kN*m]\n1,5\n2,6\n", "bad.csv: it holds a moment"),
        ("time,deck [MPa]\n", "bad.csv"),
        ("", "bad.csv"),
    ],
)
def test_a_bad_file_is_named(tmp_path, text, cause):
    write(tmp_path / "logs", waves(100), [(0, 100)])
    (tmp_path / "logs/bad.csv").write_text(text)
    with pytest.raises(ruleengine.InputError, match=cause):
        run(tmp_path / "logs")


def test_a_pattern_that_finds_nothing(tmp_path):
    with pytest.raises(ruleengine.InputError, match="there are no such files"):
        run(tmp_path / "*.csv")


def test_only_a_new_or_changed_file_is_read(tmp_path, monkeypatch):
    values, logs, read = waves(4000), tmp_path / "logs", []
    write(logs, values, [(0, 1000), (2000, 3000), (3000, 4000)])
    run(logs)
    counted = gauge_file._counted
    monkeypatch.setattr(gauge_file, "_counted", lambda p, *a: read.append(p.name) or counted(p, *a))
    write(logs, values, [(1000, 2000)])
    assert run(logs)["recorded_damage"][0] == pytest.approx(miner(values), rel=1e-9)
    values[:1000] *= 2
    write(logs, values, [(0, 1000)])
    assert run(logs)["recorded_damage"][0] == pytest.approx(miner(values), rel=1e-9)
    assert [name.rpartition("-")[2] for name in read] == ["2000.csv", "1000.csv"]


def test_a_record_longer_than_the_service_is_not_scaled_down(tmp_path):
    write(tmp_path / "logs", waves(1000), [(0, 1000)])
    found = run(tmp_path / "logs", years=1e-9)
    assert found["damage"][0] == pytest.approx(found["recorded_damage"][0])


@pytest.mark.slow
def test_a_seal_holds_cycles_and_digests(cli, tmp_path):
    shutil.copytree(ROOT / "examples/monitoring", "m")
    cli("seal", "m/platform.yaml", "-o", "a.zip")
    with zipfile.ZipFile("a.zip") as seal:
        assert not [name for name in seal.namelist() if name.startswith("inputs/2025")]
    assert "they give the sealed cycles" in cli("verify", "a.zip", "--records", "m/logs").stdout
    log = tmp_path / "m/logs/2025-02-15-1200.csv"
    log.write_text(log.read_text().replace(",1", ",2", 1))
    assert "is not the logs/2025-02-15" in cli("verify", "a.zip", "--records", "m", status=1).stdout
    shutil.rmtree("m")
    assert "NOT READ AGAIN, so its cycles" in cli("verify", "a.zip").stdout


@pytest.mark.slow
def test_cycles_that_the_files_do_not_give_fail(cli, monkeypatch):
    shutil.copytree(ROOT / "examples/monitoring", "m")
    with monkeypatch.context() as patch:
        total = history.CycleTally.total
        patch.setattr(history.CycleTally, "total", lambda t: (0.9 * total(t)[0], total(t)[1]))
        patch.setenv("RULEENGINE_CACHE", "off")
        cli("seal", "m/platform.yaml", "-o", "a.zip")
    assert "record of deck differs" in cli("verify", "a.zip", "--records", "m", status=1).stdout
