"""What the user is told of how the files were read."""

import json
import shutil
from pathlib import Path

import pytest
from places import CAPESIZE, CASES, CONTAINER, SPRINGING

import ruleengine

SHEETS = CASES / "faults/sheets"
RULES = """
    dimensions: {side: {members: [port, starboard]}}
    inputs:
      t: {unit: mm, usual: [5, 120]}
      stress: {unit: MPa, over: side, usual: [40, 1000]}
    define: {y: {unit: mm*MPa, formula: t * max(stress over side)}}
"""
SHEET = """Hull 12
Stresses in ksi
id,t,stress,,frame
,,port,starboard,
a,20,10,20,7
b,30,30,5,9
Max,30,30,20
"""


def test_inspect_gives_each_row_and_column_its_part(cli, own_rules):
    Path("ship.csv").write_text(SHEET)
    said = cli("inspect", own_rules(RULES), "ship.csv", "--format", "json")
    [file] = json.loads(said.stdout)["files"]
    assert [(row["first"], row["last"], row["part"]) for row in file["rows"]] == [
        (1, 1, "title"),
        (2, 2, "title"),
        (3, 4, "header"),
        (5, 6, "values"),
        (7, 7, "summary"),
    ]
    columns = {one["read_as"]: one for one in file["columns"]}
    assert list(columns) == [
        "id",
        "t",
        "stress.port",
        "stress.starboard",
        "(carried to the output)",
    ]
    assert (columns["t"]["unit"], columns["t"]["unit_from"]) == ("mm", "assumed")
    port = columns["stress.port"]
    assert (port["unit"], port["unit_from"], port["in"]) == ("ksi", "row 2", "MPa")
    assert (port["least"], port["greatest"]) == pytest.approx((68.94757, 206.84272))


def test_run_and_report_say_what_was_assumed(cli, own_rules):
    Path("ship.csv").write_text(SHEET)
    rules, assumed = own_rules(RULES), "numbers with no unit taken as mm (t)"
    [line] = [x for x in cli("run", rules, "ship.csv").stderr.splitlines() if "assumed" in x]
    assert assumed in line and "2 as titles, 1 as a summary" in line
    cli("report", rules, "ship.csv", "-o", "report.html")
    page = Path("report.html").read_text("utf-8")
    assert assumed in page and "Stresses in ksi" in page


@pytest.mark.parametrize(
    ("rules", "cases"),
    [("csr-bc", CAPESIZE), ("abs-fatigue", CONTAINER), ("abs-springing", SPRINGING)],
)
def test_the_examples_are_usual(rules, cases):
    inspection = ruleengine.load(rules).inspect(cases)
    assert inspection.ok and not inspection.notices and not inspection.warnings


def test_inspect_lists_data_files_and_their_code_page(cli):
    shutil.copytree(SPRINGING.parent, "ship")
    beam = Path("ship/design-beam.csv")
    Path("ship/ship.yaml").write_text(
        SPRINGING.read_text().replace("natural_frequency:", "beam: design-beam.csv #")
    )
    beam.write_bytes("Träger für Schiff, Größe geändert\n".encode("cp1252") + beam.read_bytes())
    said = cli("inspect", "abs-springing", "ship/ship.yaml")
    assert "bending_stiffness" in said.stdout and "amplitude" in said.stdout
    for stderr in (said.stderr, cli("run", "abs-springing", "ship/ship.yaml").stderr):
        assert "beam.csv" in stderr and "cp1252" in stderr


def test_inspect_shows_the_account_of_a_file_with_bad_rows(cli):
    said = cli("inspect", "csr-bc", SHEETS / "truncated.csv", status=2)
    assert "Read as" in said.stdout and "ends in the middle of this row" in said.stderr


@pytest.mark.parametrize(
    ("t", "port", "starboard", "asked"),
    [
        (20, 100, 1, ""),
        (5, 0, 0, ""),
        (0.02, 100, 100, "t is outside its usual range of 5 to 120 mm: is its unit right?"),
        (20, 14, 15, "stress is outside its usual range of 40 to 1000 MPa"),
        (20, 100, 2e8, "stress is outside"),
    ],
)
def test_an_unusual_value_is_computed_with_a_notice(own_rules, t, port, starboard, asked):
    case = {"t": t, "stress.port": port, "stress.starboard": starboard}
    result = ruleengine.load(own_rules(RULES)).evaluate(set=case)
    assert result["y"][0] == pytest.approx(t * max(port, starboard))
    notice = result["notices"][0] or ""
    assert asked in notice and bool(notice) == bool(asked)
