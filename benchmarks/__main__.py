"""Measures the parts named on the command line, or all. Rivals must agree before they are timed."""

import itertools
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl
import rainflow
import yaml

import ruleengine

from . import by_hand, lambdified, large_model, springing
from .fleet import hot_spots
from .simulation import spectral_over_rainflow
from .workbench import CHROMIUM, browser, redrawn, seconds_to_redraw, started

MILLION = 1_000_000
COMMAND = [sys.executable, "-m", "ruleengine"]
# An installed package has its bytecode; a checkout must be allowed to write it.
ENVIRONMENT = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
# A child counts the memory of the process that forked it, so a small one stands between.
_MEASURE = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


def best(*jobs: Callable[[], object], rounds: int = 5) -> list[float]:
    """The least time of each, taken in turns so that a busy moment hits them alike."""
    times = np.empty((rounds, len(jobs)))
    for round_, column in np.ndindex(times.shape):
        start = time.perf_counter()
        jobs[column]()
        times[round_, column] = time.perf_counter() - start
    return list(times.min(0))


def quietly(*command: object, **more: str) -> None:
    subprocess.run(list(map(str, command)), check=True, capture_output=True, env=ENVIRONMENT | more)


def measured(*command: object) -> tuple[float, float]:
    """Seconds, and peak memory in MB."""
    start = time.perf_counter()
    peak = subprocess.check_output([sys.executable, "-c", _MEASURE, *map(str, command)])
    return time.perf_counter() - start, int(peak) / (1e6 if sys.platform == "darwin" else 976.6)


def show(measure: str, figure: str, target: str, met: bool | None = None) -> None:
    print(
        f"{measure:<44}{figure:<48}{target}{'' if met in (None, True) else '  MISSED'}", flush=True
    )


def evaluate() -> None:
    frame, old, new = (
        hot_spots(MILLION),
        ruleengine.load("csr-bc@2006"),
        ruleengine.load("csr-bc@rcn3"),
    )
    through_lambdify = lambdified.compile_damage(new)
    jobs = (
        lambda: new.evaluate(frame)["damage"],
        lambda: new.evaluate(frame, want=["damage"])["damage"],
        lambda: by_hand.damage(frame),
        lambda: through_lambdify(frame),
        lambda: ruleengine.compare(old, new, frame)["effect.grinding"],
    )
    with np.errstate(all="ignore"):
        for rival in jobs[1:4]:
            np.testing.assert_allclose(jobs[0](), rival(), rtol=1e-9, equal_nan=False)
        engine, alone, hand, lambdify, both = best(*jobs)
    show(
        "1M hot spots, against numpy by hand",
        f"{hand / engine:.1f} times as fast ({engine:.2f} s, {hand:.2f} s)",
        "at least 4",
        bool(hand >= 4 * engine),
    )
    show(
        "the same, asked only for the damage",
        f"{hand / alone:.1f} times as fast ({alone:.2f} s)",
        "",
    )
    show(
        "1M hot spots, against lambdify",
        f"{lambdify / engine:.1f} times as fast ({lambdify:.2f} s)",
        "",
    )
    show(
        "compare with attribution, against evaluate",
        f"{both / engine:.1f} times as long ({both:.2f} s)",
        "at most 3",
        bool(both <= 3 * engine),
    )


def firmness() -> None:
    frame, few, rules = hot_spots(MILLION), hot_spots(100_000), ruleengine.load("csr-bc")
    changed = ruleengine.load("csr-bc+background-form+second-slope-6")
    readings, both = best(
        lambda: rules.evaluate(frame, readings=True)["depends_on"],
        lambda: ruleengine.compare(rules, changed, frame)["effect.second_slope"],
    )
    figure = f"{readings / both:.2f} times as long ({readings:.2f} s)"
    show("--readings, against compare", figure, "at most 1.5", bool(readings <= 1.5 * both))
    one, *solved = best(
        lambda: rules.evaluate(few)["verdict"],
        lambda: rules.solve(few, scale="stress_range,hatch_stress_range"),
        lambda: rules.solve(few, for_="thickness"),
        rounds=3,
    )
    for option, took in zip(("--scale", "--for"), solved, strict=True):
        figure = f"{took / one:.0f} times as long ({took:.1f} s)"
        show(
            f"solve {option}, against one evaluation", figure, "at most 60", bool(took <= 60 * one)
        )


def revising() -> None:
    """10,000 hot spots, each with a new thickness, new ranges and new means."""
    old, rules = hot_spots(10_000), ruleengine.load("csr-bc")
    stresses = pl.col("^(stress_range|mean_stress).*$")
    new = old.with_columns(pl.col("^thickness.*$") + 2, stresses * 0.93)
    with tempfile.TemporaryDirectory() as folder:
        a, b, out = (Path(folder, name) for name in ("a.csv", "b.csv", "out.csv"))
        old.write_csv(a)
        new.write_csv(b)
        jobs = {
            "revisions, against run": (
                lambda: quietly(*COMMAND, "revisions", a, b, "--rules", "csr-bc", "-o", out),
                lambda: quietly(*COMMAND, "run", "csr-bc", b, "-o", out),
            ),
            "the same from Python": (
                lambda: ruleengine.revisions(a, b, rules).frame(),
                lambda: rules.evaluate(b).frame(),
            ),
        }
        for title, pair in jobs.items():
            both, one = best(*pair)
            figure = f"{both / one:.1f} times as long ({both:.2f} s, {one:.2f} s)"
            show(title, figure, "at most 10", bool(both <= 10 * one))


def start() -> None:
    example = springing.ROOT / "examples/capesize.csv"
    run, imports = best(
        lambda: quietly(*COMMAND, "run", "csr-bc", example),
        lambda: quietly(sys.executable, "-c", "import numpy, scipy.special, polars"),
        rounds=10,
    )
    show(
        "run on the example, against the imports",
        f"{run / imports:.2f} times as long ({run:.2f} s, {imports:.2f} s)",
        "at most 1.5",
        bool(run <= 1.5 * imports),
    )
    log = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], "--help"], capture_output=True, text=True
    )
    loaded = [
        name for name in ("numpy", "scipy", "polars", "sympy", "pint") if f" {name}\n" in log.stderr
    ]
    show("--help, numerical libraries imported", ", ".join(loaded) or "none", "none", not loaded)


def checking() -> None:
    """Each run is of a draft that has just been saved, so the cache holds only its base."""
    with tempfile.TemporaryDirectory() as folder:
        [path] = ruleengine.load("csr-bc").amend(folder, "coating_factor")
        text, saves = path.read_text() + "supersedes: [corrected_stress_range]\n", itertools.count()

        def after_an_edit(*command: object) -> None:
            path.write_text(text.replace("1.05", f"1.1{next(saves)}1"))
            quietly(*COMMAND, *command)

        check, compare = best(
            lambda: after_an_edit("check", folder),
            lambda: after_an_edit(
                "compare", "csr-bc", folder, springing.ROOT / "examples/capesize.csv"
            ),
        )
    figure = f"{check / compare:.1f} times as long ({check:.1f} s, {compare:.1f} s)"
    show("check of a draft, against compare", figure, "at most 2", bool(check <= 2 * compare))


def proving() -> None:
    """The README's proof and comparison, each with nothing kept, and each run a second time."""
    editions = "csr-bc@2006", "csr-bc@rcn3"
    commands = (
        [*COMMAND, "prove", *editions, "new.damage <= old.damage"],
        [*COMMAND, "compare", *editions, springing.ROOT / "examples/capesize.csv"],
    )
    for run, cache in (("first", {"RULEENGINE_CACHE": "off"}), ("second", {})):
        prove, compare = best(*(partial(quietly, *command, **cache) for command in commands))
        figure = f"{prove / compare:.1f} times as long ({prove:.1f} s, {compare:.1f} s)"
        show(f"{run} proof, against compare", figure, "at most 3", bool(prove <= 3 * compare))


def workbench() -> None:
    """From the key to the drawn page. The check and the proof of each edit run on meanwhile."""
    if not CHROMIUM:
        show("the workbench", "not measured: there is no Chromium", "")
        return
    with tempfile.TemporaryDirectory() as name, browser() as context:
        folder, page, edits = Path(name), context.new_page(), itertools.count()
        cases = shutil.copy(springing.ROOT / "examples/capesize.csv", folder)
        hot_spots(10_000).write_csv(folder / "fleet.csv")
        [path] = ruleengine.load("csr-bc").amend(folder / "by-hand", "coating_factor")
        text = path.read_text()

        def in_the_browser() -> float:
            typed = f"1.2{next(edits)}"
            return seconds_to_redraw(page, ".wb-flips", "table, row 1, column 2", typed)

        def by_command() -> None:
            path.write_text(text.replace("1.05", f"1.2{next(edits)}"))
            quietly(*COMMAND, "compare", "csr-bc", path.parent, cases)

        def sort() -> None:
            with redrawn(page, '.ag-row[row-index="0"] [col-id="0"]'):
                page.get_by_role("columnheader", name="Utilisation").first.click()

        with started(folder) as address:
            page.goto(address + "rules")
            page.get_by_label("Edit coating_factor").click()
            page.get_by_label("table, row 1, column 2").wait_for()
            page.locator(".wb-messages:not([aria-busy])").wait_for()
            # Apart, since the proofs would slow the command too.
            first, edit = in_the_browser(), min(in_the_browser() for _ in range(5))
            page.goto(address)
            page.wait_for_selector(".wb-plots svg")
            [few] = best(sort)
            page.get_by_label("Cases", exact=True).click()
            page.get_by_role("option", name="fleet.csv").click()
            page.get_by_text("10,000 cases under").wait_for()
            page.wait_for_selector(".wb-all-readings h3")
            [many] = best(sort)
        [command] = best(by_command)
    for which, seconds in {"the first": first, "a later": edit}.items():
        figure = f"{seconds / command:.2f} times as long ({seconds:.2f} s, {command:.1f} s)"
        met = bool(3 * seconds <= command)
        show(f"{which} edit's results, against compare", figure, "at most 1/3", met)
    show("sorting 10,000 cases, against 30", f"{many / few:.1f} times as long ({many:.2f} s)", "")


def scale() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for index in range(10):
            hot_spots(MILLION, index * MILLION).write_parquet(folder / f"part{index}")
        for kind in ("parquet", "csv"):
            results = []
            for parts in (1, 10):
                source = pl.scan_parquet([folder / f"part{index}" for index in range(parts)])
                getattr(source, f"sink_{kind}")(path := folder / f"cases.{kind}")
                results.append(
                    measured(*COMMAND, "run", "csr-bc", path, "-o", folder / f"out.{kind}")
                )
                (folder / f"out.{kind}").unlink()
            (small, _), (large, peak) = results
            figure = f"{large / small:.1f} times 1M ({large:.1f} s), {peak:.0f} MB"
            show(
                f"10M rows, {kind} in and out",
                figure,
                "at most 11, under 1000 MB",
                large <= 11 * small and peak < 1000,
            )


def workbooks() -> None:
    import openpyxl
    from python_calamine import CalamineWorkbook

    with tempfile.TemporaryDirectory() as folder:
        hot_spots(50_000).write_excel(path := Path(folder, "cases.xlsx"))
        calamine, rival, whole = best(
            lambda: (
                CalamineWorkbook.from_path(path)
                .get_sheet_by_index(0, load_merged_cells=True)
                .to_python()
            ),
            lambda: list(openpyxl.load_workbook(path, read_only=True).worksheets[0].values),
            lambda: quietly(*COMMAND, "run", "csr-bc", path, "-o", Path(folder, "out.csv")),
            rounds=3,
        )
    figure = f"{rival / calamine:.1f} times as fast ({calamine:.1f} s, {rival:.1f} s)"
    show("cells of 50,000 rows, against openpyxl", figure, "")
    show("the whole run, against the same", f"{whole / rival:.2f} times ({whole:.1f} s)", "")


def reporting() -> None:
    with tempfile.TemporaryDirectory() as folder:
        hot_spots(10_000).write_csv(cases := Path(folder, "cases.csv"))
        _, peak = measured(*COMMAND, "report", "csr-bc", cases, "-o", Path(folder, "report.pdf"))
    show("A PDF of 10,000 hot spots", f"{peak:.0f} MB", "under 600 MB", peak < 600)


def counting() -> None:
    series = np.random.default_rng(0).normal(size=5 * MILLION)
    ranges, counts = ruleengine.marine.rainflow(series)
    as_list = series.tolist()
    np.testing.assert_array_equal(np.column_stack([ranges, counts]), rainflow.count_cycles(as_list))
    ours, theirs = best(
        lambda: ruleengine.marine.rainflow(series), lambda: rainflow.count_cycles(as_list), rounds=2
    )
    show(
        "rainflow on 5M samples, against the package",
        f"{theirs / ours:.0f} times as fast ({ours:.2f} s, {theirs:.1f} s)",
        "at least 25",
        bool(theirs >= 25 * ours),
    )


def records() -> None:
    """A noisy record with all its digits, so that hardly two of its cycles have one range."""
    clause = """
        clause: "1"
        inputs: {gauge: {reader: series}}
        dimensions:
          record: {unit: s, values: record_duration(gauge)}
          cycle: {values: "cycle_counts(gauge, 0 [rad/s])"}
        define:
          cubes:
            formula: sum(cycle * (stress_cycles(gauge, 0 [rad/s]) / 1 MPa)^3 over cycle, record)
    """
    with tempfile.TemporaryDirectory() as name:
        folder, noise = Path(name), np.random.default_rng(0)
        (rules := folder / "count").mkdir()
        (rules / "edition.yaml").write_text("format: 1\noutputs: [cubes]\n")
        (rules / "count.yaml").write_text(clause)
        (case := folder / "case.yaml").write_text(
            "gauge: {file: log.csv, wave_height: 2.5 m, wave_period: 7.5 s}"
        )
        with (log := folder / "log.csv").open("wb") as stream:
            for start in range(0, 50 * MILLION, MILLION):
                times = np.arange(start, start + MILLION) / 20
                stress = 30 * np.sin(0.7 * times) + noise.normal(size=MILLION)
                frame = pl.DataFrame({"time [s]": times, "stress [MPa]": stress})
                frame.write_csv(stream, include_header=not start)
        [reading] = best(lambda: pl.read_csv(log), rounds=2)
        took, peak = min(measured(*COMMAND, "run", rules, case) for _ in range(2))
    figure = f"{took / reading:.1f} times as long ({took:.1f} s), {peak:.0f} MB"
    met = bool(took <= 5 * reading and peak < 600)
    show("50M samples, against polars reading them", figure, "at most 5, under 600 MB", met)


def monitoring() -> None:
    """A year at 20 Hz. Each day is the same noisy file, linked under its own name."""
    with tempfile.TemporaryDirectory() as name:
        folder, times = Path(name), np.arange(86_400 * 20) / 20
        stress = 30 * np.sin(0.7 * times) + np.random.default_rng(0).normal(size=len(times))
        day = pl.DataFrame({"time [s]": times, "stress [MPa]": stress})
        day.write_csv(folder / "day.txt", float_precision=4)
        for number in range(365):
            (folder / f"{number}.csv").hardlink_to(folder / "day.txt")
        (case := folder / "case.yaml").write_text(
            "{sn_class: D, environment: air, thickness: 20, design_fatigue_factor: 1,\n"
            "years_in_service: 5, record: {files: '*.csv', order: names}}"
        )
        took, peak = measured(*COMMAND, "run", "dnv-c203", case)
        day.write_csv(folder / "365.csv", float_precision=4)
        again = measured(*COMMAND, "run", "dnv-c203", case)[0]
    show("a year at 20 Hz", f"{peak:.0f} MB ({took:.0f} s)", "under 1000 MB", peak < 1000)
    show("one more day, against that year", f"{again / took:.3f} times as long ({again:.1f} s)", "")


def spectral() -> None:
    rules, ship = ruleengine.load("abs-springing"), springing.SHIP
    hull = yaml.safe_load(ship.read_text())
    for key in ("rigid_rao", "flexible_rao"):
        hull[key] = {draft: str(ship.with_name(file)) for draft, file in hull[key].items()}
    locations = hull | {
        "section_modulus": np.linspace(70, 140, 5000),
        "sn_class": ["E", "C", "D", "F"] * 1250,
    }
    jobs = (
        lambda: rules.evaluate(ship)["springing_factor"][0],
        springing.springing_factor,
        lambda: rules.evaluate(locations)["springing_factor"][0],
    )
    np.testing.assert_allclose([job() for job in jobs], jobs[0](), rtol=1e-6)
    one, hand, many = best(*jobs, rounds=20)
    _, peak = measured(*COMMAND, "run", "abs-springing", ship)
    figure = f"{one / hand:.1f} times as long ({one:.2f} s, {hand:.2f} s), {peak:.0f} MB"
    show(
        "springing case, against numpy by hand",
        figure,
        "at most 2, under 500 MB",
        bool(one <= 2 * hand and peak < 500),
    )
    show(
        "5,000 locations on one hull, against one",
        f"{many / one:.1f} times as long ({many:.2f} s)",
        "at most 10",
        bool(many <= 10 * one),
    )


def seakeeping() -> None:
    from ruleengine.seakeeping import analysis, hull_file, settings

    with tempfile.TemporaryDirectory() as name:
        folder = Path(
            shutil.copytree(Path(__file__).parents[1] / "examples/springing", Path(name, "ship"))
        )
        lines = (hull := folder / "hull.yaml").read_text().splitlines(keepends=True)
        hull.write_text("".join(line for line in lines if "lowest_draft" not in line))
        given = hull_file.read_hull_file(hull)
        asked = settings.settings_of(ruleengine.load("abs-springing")._edition, given)
        wetted = analysis.set_up(given, given.loadings[0], 0.02, asked).wetted
        [one] = best(lambda: wetted.solve(0.1), rounds=3)
        command = *COMMAND, "raos", hull, "-o", Path(name, "out")
        (whole, peak), (again, _) = measured(*command), measured(*command)
    figure = f"{whole / one:.0f} times one solve ({whole:.0f} s), {peak:.0f} MB"
    met = whole <= 200 * one and peak < 2000
    show("RAOs of one loading condition", figure, "at most 200, under 2000 MB", met)
    show("The same from the kept solutions", f"{again / one:.1f} times ({again:.0f} s)", "")


def models() -> None:
    """Whole commands, on 200,000 shells and 32 subcases."""
    with tempfile.TemporaryDirectory() as name:
        folder, out = Path(name), Path(name, "out.csv")
        ship, python = large_model.write_model(folder), large_model.python_with_pynastran(folder)
        screen = *COMMAND, "screen", ship, "-o", out
        screening, hot_spots, reading = best(
            lambda: quietly(*screen),
            lambda: quietly(*COMMAND, "run", ship, "-o", out),
            lambda: quietly(python, "-c", large_model.READ_BY_PYNASTRAN, folder),
            rounds=3,
        )
        peak = measured(*screen)[1]
        large_model.write_model(folder, subcases=96)
        with_more = measured(*screen)[1]
    figure = f"{screening / reading:.2f} times as long ({screening:.1f} s), {peak:.0f} MB"
    met = screening <= reading / 3 and peak < 1000
    show("screen, against pyNastran's reading", figure, "at most 1/3, under 1000 MB", bool(met))
    figure = f"{with_more / peak:.2f} times as much"
    show("its memory with 96 subcases, against 32", figure, "at most 1.1", with_more <= 1.1 * peak)
    figure = f"{hot_spots / screening:.2f} times as long ({hot_spots:.1f} s)"
    show("1,000 hot spots, against screen", figure, "at most 1", bool(hot_spots <= screening))


def accuracy() -> None:
    for strength in (0, 0.3, 1, 3, 10):
        share, ratio = spectral_over_rainflow(strength)
        _, printed = spectral_over_rainflow(strength, "abs-springing+printed-roles")
        figure = f"{ratio:.2f}" + f"; with printed-roles {printed:.2f}" * (strength > 0)
        show(f"spectral over rainflow, {share:.1%} springing", figure, "")


PARTS = {
    part.__name__: part
    for part in (
        evaluate,
        firmness,
        revising,
        start,
        checking,
        proving,
        workbench,
        scale,
        models,
        workbooks,
        reporting,
        counting,
        records,
        monitoring,
        spectral,
        seakeeping,
        accuracy,
    )
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"there is no part {min(unknown)}; choose from {', '.join(PARTS)}")
    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}, numpy {np.__version__}")
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
