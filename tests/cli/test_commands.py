import io
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest
import yaml
from places import CAPESIZE, CASES, CONTAINER, EXAMPLES, SPRINGING

import ruleengine
from benchmarks.fleet import hot_spots
from benchmarks.interrupting import interruptible
from ruleengine.document import terminal

COMMAND = [sys.executable, "-m", "ruleengine"]


def table_of(result):
    return pl.read_csv(io.StringIO(result.stdout))


def test_list_and_show(cli):
    listed = cli("list").stdout
    assert all(
        name in listed
        for name in ("csr-bc@2006", "abs-fatigue+corrected-knee", "abs-springing@2017")
    )
    assert "reconstructed" in cli("show", "csr-bc").stdout
    assert "0.25 * yield_stress" in cli("show", "csr-bc", "2.3.2").stdout
    assert "backing strip" in cli("show", "abs-fatigue", "sn_class").stdout
    assert "engine room" in cli("show", "abs-fatigue", "A1/2.2").stdout
    assert "did you mean `damage`" in cli("show", "csr-bc", "damge", status=2).stderr


def test_exit_status_and_streams(cli):
    result = cli("run", "csr-bc@2020-01-01", "-", "--format", "json", input=CAPESIZE.read_bytes())
    assert len(json.loads(result.stdout)) == 30 and "encoded only up to" in result.stderr
    cli("run", "csr-bc", CAPESIZE, "--strict", status=1)
    cli("run", "csr-bc", CAPESIZE, "--strict", "--set", "stress_range=50")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["run", "csr-b", CAPESIZE], "did you mean `csr-bc`"),
        (["run", "csr-bc@2007", CAPESIZE], "no edition `2007`"),
        (["run", "csr-bc@2006+rcn3:grind", CAPESIZE], "no change `grind`"),
        (["run", "csr-bc"], "give a file of cases"),
        (["run", "csr-bc", CAPESIZE, "--set", "lenght=200"], "did you mean `length`"),
        (["run", "csr-bc", CAPESIZE, "--set", "length"], "name=value"),
        (["run", "csr-bc", CAPESIZE, "--want", "damage [m]"], "wrong kind of unit"),
        (["run", "csr-bc", CAPESIZE, "--want", "stress_range.laden"], "no member `laden`"),
        (["run", "abs-springing", SPRINGING, "--want", "amplitude"], "fits no table"),
        (["run", "csr-bc", CAPESIZE, "-o", "out.doc"], "extension"),
        (["run", "csr-bc", CAPESIZE, "--from", "abs-springing", SPRINGING], "no result of"),
        (["explain", "csr-bc", CAPESIZE], "say which case"),
        (["explain", "csr-bc", CAPESIZE, "--id", "H6-HJ"], "no case has the id"),
        (["compare", "csr-bc@2006", "csr-bc", CAPESIZE, "--by", "hol"], "did you mean `hold`"),
        (["compare", "csr-bc@2006", "csr-bc", CAPESIZE, "--sweep", "length"], "name=from:to"),
        (["run", "csr-bc+rcn3", CAPESIZE], "applied twice"),
        (["run", "csr-bc", CAPESIZE, "--set", "yield_stress=355 mPa"], "a billion times off MPa"),
        (["run", "csr-bc", CAPESIZE, "--set", "yield_stress=36"], "at least 100 MPa"),
        (["check", "nowhere"], "neither a shipped rule set nor a folder"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_mistakes_of_usage(cli, args, cause):
    assert cause in cli(*args, status=2).stderr


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["csv", "yaml", "xlsx"])
@pytest.mark.parametrize("spec", ["csr-bc", "abs-fatigue", "abs-springing"])
def test_a_template_runs_as_written(cli, spec, suffix):
    cli("template", spec, "-o", f"sheet.{suffix}")
    assert "may be filled in" in cli("template", spec, "-o", f"sheet.{suffix}", status=2).stderr
    result = cli("run", spec, f"sheet.{suffix}", "--format", "csv")
    assert table_of(result)["verdict"][0] != "error" and "warning" not in result.stderr


@pytest.mark.parametrize("command", [["run", "csr-bc"], ["compare", "csr-bc@2006", "csr-bc"]])
def test_output_formats_agree_and_no_input_is_overwritten(cli, command):
    shutil.copy(CAPESIZE, "in.csv")
    expected = table_of(cli(*command, "in.csv", "--format", "csv"))[:, 1]
    for name in ("out.parquet", "out.xlsx"):
        cli(*command, "in.csv", "-o", name)
    np.testing.assert_array_equal(pl.read_parquet("out.parquet")[expected.name], expected)
    np.testing.assert_allclose(
        pd.read_excel("out.xlsx", engine="openpyxl")[expected.name], expected, 1e-15
    )
    about = [
        cell for row in openpyxl.load_workbook("out.xlsx").worksheets[-1].values for cell in row
    ]
    assert ruleengine.load("csr-bc").digest in about and any(
        "not checked" in str(cell) for cell in about
    )
    assert "would be overwritten" in cli(*command, "in.csv", "-o", "./in.csv", status=2).stderr
    assert Path("in.csv").read_bytes() == CAPESIZE.read_bytes()


def as_hamburg_saves_it(source, target):
    rows = [line.split(",") for line in Path(source).read_text().splitlines()]
    body = [
        ";".join(cell.replace(".", ",").replace("-", "−", cell[:1] == "-") for cell in row)
        for row in rows[1:]
    ]
    Path(target).write_text(
        "\r\n".join(["Prüfung der Betriebsfestigkeit", "", ";".join(rows[0]), *body]), "utf-16"
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spec", "name"), [("csr-bc", "csr-hot-spots.csv"), ("abs-fatigue", "abs-details.csv")]
)
def test_tables_as_people_save_them_give_the_clean_result(cli, spec, name):
    clean, table = (
        table_of(cli("run", spec, CASES / name, "--format", "csv")),
        pl.read_csv(CASES / name, infer_schema_length=None),
    )
    as_hamburg_saves_it(CASES / name, "de.csv")
    loud = table.with_columns(
        pl.col(pl.String).exclude("id").str.to_uppercase().str.replace_all("_", " ")
    )
    loud.rename(
        lambda header: (
            header.replace("_", " ").replace("[MPa]", "(N/mm²)").replace("length [m]", "L (m)")
        )
    ).write_excel("us.xlsx", position="B3")
    cases = [
        {key: value for key, value in row.items() if value is not None} for row in table.to_dicts()
    ]
    Path("win.yaml").write_text(yaml.safe_dump(cases), "utf-8-sig", newline="\r\n")
    for file in ("de.csv", "us.xlsx", "win.yaml"):
        assert table_of(cli("run", spec, file, "--format", "csv")).equals(clean), file


@pytest.mark.slow
def test_data_files_as_people_save_them_give_the_clean_result(cli):
    shutil.copytree(EXAMPLES / "springing", "ship")
    for path in Path("ship").glob("*.csv"):
        as_hamburg_saves_it(path, path)
    for name in ("ship.yaml", "records.yaml"):
        results = (
            table_of(cli("run", "abs-springing", folder / name, "--format", "csv"))
            for folder in (Path("ship"), EXAMPLES / "springing")
        )
        assert next(results).equals(next(results))


def test_python_takes_paths_mappings_and_frames():
    rules, frame = ruleengine.load("csr-bc"), pl.read_csv(CAPESIZE)
    result = rules.evaluate(CAPESIZE)
    for cases in (frame, pd.read_csv(CAPESIZE), {s.name: s.to_numpy() for s in frame}):
        np.testing.assert_array_equal(rules.evaluate(cases)["damage"], result["damage"])
    assert result["local_mean_stress"].shape == (30, 4) and result["hold"][0] == "ballast"
    assert (
        result["stress_range.alternate [kPa]"][0] == 1000 * frame["stress_range.alternate [MPa]"][0]
    )
    with pytest.warns(UserWarning, match="refused 30 of 30 cases"):
        assert np.isnan(rules.evaluate(CAPESIZE, set={"length": 100})["notch_factor"]).all()


@pytest.mark.slow
def test_watch_reruns_on_save_survives_a_fault_and_ends_on_ctrl_c(cli):
    cli("amend", "csr-bc", "draft", "coating_factor")
    clause = Path("draft/coating_factor.yaml")
    text = clause.read_text()
    arguments = ["compare", "csr-bc", "csr-bc+draft", CAPESIZE, "--watch"]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}

    def after_saving(content):
        if content:
            clause.with_suffix(".tmp").write_text(content)
            clause.with_suffix(".tmp").replace(clause)
        lines = []
        while (line := process.stdout.readline()) and "watching" not in line:
            lines.append(line)
        return "".join(lines)

    with interruptible(arguments, **streams) as (process, press_ctrl_c):
        assert "rose in 0" in after_saving("")
        assert "`oops` is not defined" in after_saving(text.replace("1.05", "oops"))
        assert "rose in 15" in after_saving(text.replace("1.05", "1.1"))
        press_ctrl_c()
        assert process.wait(30) == 130 and "Traceback" not in process.stdout.read()


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
def test_a_long_run_shows_progress_and_an_interruption_loses_nothing(tmp_path):
    hot_spots(1_000_000).write_parquet(tmp_path / "in.parquet")
    (tmp_path / "out.csv").write_text("as it was")
    ours, theirs = os.openpty()
    command = [*COMMAND, "run", "csr-bc", "in.parquet", "-o", "out.csv"]
    process = subprocess.Popen(
        command, cwd=tmp_path, stderr=theirs, env=os.environ | {"TERM": "xterm"}
    )
    os.close(theirs)
    seen = b""
    while b"Computing" not in seen:
        seen += os.read(ours, 1000)
    process.send_signal(signal.SIGINT)
    assert process.wait(60) == 130
    assert (tmp_path / "out.csv").read_text() == "as it was" and len(list(tmp_path.iterdir())) == 2


def test_an_id_that_looks_like_a_comment_is_not_lost(cli):
    text = CAPESIZE.read_text().replace("H6-HQ", "# a remark, in passing\n# 2 HQ")
    Path("in.csv").write_text("# made by hand\n" + text)
    ids = table_of(cli("run", "csr-bc", "in.csv", "--format", "csv"))["id"]
    assert len(ids) == 30 and ids[1] == "# 2 HQ"


def test_the_notices_of_a_preceding_run_come_along(cli):
    records = EXAMPLES / "springing/records.yaml"
    result = cli(
        "run", "abs-fatigue", CONTAINER, "--from", "abs-springing", records, "--format", "csv"
    )
    assert table_of(result)["notices"].str.contains("cover only part of the scatter diagram").all()


@pytest.mark.parametrize("width", [30, 80])
def test_a_narrow_terminal_cuts_no_number(cli, monkeypatch, width):
    def numbers(text):
        return sorted(re.findall(r"(?<=  )-?\d[\d.e-]*(?= |$)", text, re.MULTILINE))

    whole = cli("run", "csr-bc", CAPESIZE).stdout
    monkeypatch.setattr(terminal, "_UNLIMITED", width)
    narrow = cli("run", "csr-bc", CAPESIZE).stdout
    assert max(map(len, narrow.splitlines())) <= width and numbers(narrow) == numbers(whole) != []
