import json
import shutil
import zipfile

import jsonschema
import polars as pl
import pytest
import yaml
from places import CAPESIZE, CONTAINER, ROOT, SPRINGING
from polars.testing import assert_frame_equal

import ruleengine
from ruleengine.cases.rewriting import with_keys

SHIP = """\
format: 1
rules: csr-bc@rcn3
length: 281.5 m
ship_type: BC-A
cases: tables/hot-spots.csv
"""
DOUBLING = """
inputs:
  x: {unit: m}
  z: {unit: m, default: 0 m}
define:
  y: {unit: m, formula: 2 * x + z}
"""


@pytest.fixture
def ship(tmp_path):
    """The Capesize, with the ship's particulars taken out of its table."""
    (tmp_path / "ship/tables").mkdir(parents=True)
    table = pl.read_csv(CAPESIZE, infer_schema=False).drop("length [m]", "ship_type")
    table.write_csv(tmp_path / "ship/tables/hot-spots.csv")
    (file := tmp_path / "ship/ship.yaml").write_text(SHIP)
    return file


@pytest.fixture
def small(tmp_path, own_rules):
    """Writes a case file beside rules in which y = 2 x + z, and its table."""
    rules = own_rules(DOUBLING)

    def write(text, table="id,x,z\na,1,\nb,,1\n"):
        (tmp_path / "t.csv").write_text(table)
        (file := tmp_path / "c.yaml").write_text(f"rules: {rules.name}\n{text}")
        return file

    return write


def test_a_case_file_gives_what_its_options_would(ship):
    expected = ruleengine.load("csr-bc@rcn3").evaluate(CAPESIZE).frame()
    assert_frame_equal(ruleengine.load(ship).evaluate().frame(), expected)
    assert_frame_equal(ruleengine.load("csr-bc").evaluate(ship).frame(), expected)
    schema = json.loads((ROOT / "schemas/case.schema.json").read_text())
    jsonschema.validate(yaml.safe_load(SHIP), schema)


@pytest.mark.slow
def test_every_command_runs_it_with_no_options(cli, ship, tmp_path):
    assert "30 cases under csr-bc@rcn3: 26 pass, 4 fail" in cli("run", ship).stdout
    assert "ship.yaml" in cli("inspect", ship).stdout
    assert "ship.yaml, row 3" in cli("explain", ship, "--id", "H6-HK").stdout
    assert "factor" in cli("solve", ship, "--scale", "stress_range").stdout
    assert "5 verdicts changed" in cli("compare", "csr-bc@2006", ship).stdout
    cli("report", ship, "-o", "report.html")
    cli("seal", ship, "-o", "ship.zip")
    assert {"inputs/ship.yaml", "inputs/hot-spots.csv"} < {*zipfile.ZipFile("ship.zip").namelist()}
    shutil.rmtree(tmp_path / "ship")
    cli("verify", "ship.zip", "--strict")


def test_an_amendment_is_laid_on_the_rules_of_a_case_file(ship):
    amended = ruleengine.compare(ship, f"{ship}+second-slope-6")
    expected = ruleengine.load("csr-bc@rcn3+second-slope-6").evaluate(CAPESIZE)["damage"]
    assert amended["new.damage"] == pytest.approx(expected)


def test_its_values_fill_the_blanks_of_the_table_and_a_setting_wins(small):
    rules = ruleengine.load(small("x: 500 cm\nz: 1\nhull: S-1\ncases: t.csv"))
    result = rules.evaluate()
    assert result["y"].tolist() == [3, 11]
    assert result["hull"].tolist() == ["S-1", "S-1"]
    assert "blank there, so from c.yaml" in str(result.explain("b"))
    assert "c.yaml" not in str(result.explain("a", want="x"))
    assert rules.evaluate(set={"x": 7, "z": 0})["y"].tolist() == [14, 14]


def test_a_value_that_no_case_takes_or_that_is_misspelt_draws_a_warning(cli, small, ship):
    said = cli("run", small("x: 5\ncases: t.csv", "id,x\na,1\nb,2\n")).stderr
    assert "`x` of c.yaml is not used: t.csv gives it for every case" in said
    ship.write_text(SHIP + "grond: yes\n")
    assert "did you mean `ground`" in cli("run", ship).stderr


def test_a_sheet_and_its_columns_are_named_in_the_file(small, tmp_path):
    import xlsxwriter

    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        for name, value in (("fore", 1), ("aft", 250)):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["id", "Breite"])
            sheet.write_row(1, 0, ["a", value])
    file = small('cases: {file: t.xlsx, sheet: aft, columns: {Breite: "x [cm]"}}')
    assert ruleengine.load(file).evaluate()["y"].tolist() == [5]
    assert ruleengine.load(file).evaluate(sheet="fore")["y"].tolist() == [0.02]


@pytest.mark.slow
def test_a_preceding_calculation_is_named_in_the_file_and_sealed(cli, tmp_path):
    shutil.copytree(SPRINGING.parent, tmp_path / "s/springing")
    keys = "rules: abs-fatigue\nfrom: {rules: abs-springing, cases: springing/ship.yaml}\n"
    (tmp_path / "s/c.yaml").write_text(CONTAINER.read_text() + keys)
    options = "--from", "abs-springing", SPRINGING
    expected = cli("run", "abs-fatigue", CONTAINER, *options, "--format", "csv").stdout
    assert cli("run", "s/c.yaml", "--format", "csv").stdout == expected
    assert "leave out --from" in cli("run", "s/c.yaml", *options, status=2).stderr
    with (tmp_path / "s/springing/ship.yaml").open("a") as ship:
        ship.write("rules: abs-springing\ndesign_sped: 3\n")
    (tmp_path / "s/c.yaml").write_text(
        f"{CONTAINER.read_text()}rules: abs-fatigue\nfrom: springing/ship.yaml"
    )
    short = cli("run", "s/c.yaml", "--format", "csv")
    assert short.stdout == expected
    assert "`design_sped` is not an input" in short.stderr
    assert "only the rules of c.yaml are taken" in cli("run", "s/c.yaml", CONTAINER).stderr
    cli("seal", "s/c.yaml", "-o", "c.zip")
    cli("verify", "c.zip")


@pytest.mark.slow
def test_other_rules_than_the_files_win_with_a_warning_that_the_seal_keeps(cli, ship, tmp_path):
    warning = "ship.yaml names the rules csr-bc@rcn3, but others were chosen"
    assert warning in cli("seal", "csr-bc@2006", ship, "-o", "s.zip").stderr
    cli("verify", "s.zip", "-o", "again.html")
    assert warning[1:] in (tmp_path / "again.html").read_text("utf-8")
    assert "warning" not in cli("run", "csr-bc", ship).stderr


def test_keys_that_are_inputs_or_plain_notes_keep_their_meaning(own_rules, tmp_path):
    rules = own_rules("inputs:\n  rules: {}\ndefine:\n  y: {formula: 2 * rules}")
    (file := tmp_path / "c.yaml").write_text("rules: 4\ncomments: seen by HK\nfrom: frame 12\n")
    result = ruleengine.load(rules).evaluate(file)
    assert result.frame()["y", "comments", "from"].row(0) == (8, "seen by HK", "frame 12")
    assert not result.totals.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cases: tt.csv", "did you mean `t.csv`"),
        ("cases: c.yaml", "names itself"),
        ("cases: {file: t.csv, shet: aft}", "c.yaml:2: `cases` has no key `shet`"),
        ("cases: {a: {x: 1}}", "neither a list nor a file"),
        ("set: {w: 1 m}\ncases: t.csv", "`set` in c.yaml: `w` is not an input"),
        ("set: {x: 1 kg}\ncases: t.csv", "`set` in c.yaml x: "),
        ("x: 5 kg\ncases: t.csv", "c.yaml"),
        ("id: a\ncases: t.csv", "the ids belong in the table"),
        ("from: {rules: csr-bc}", "`from` needs `cases`"),
        ("from: {file: c.yaml}", "`from` has no key `file`"),
        ("from: {cases: c.yaml}", "takes its values from itself"),
        ("from: {rules: nowhere, cases: t.csv}", "c.yaml: `"),
        ("x: 1\ncomments: gone.csv", "gone.csv: there is no such file"),
    ],
)
def test_a_faulty_key_is_named(cli, small, text, message):
    assert message in cli("run", small(text), status=2).stderr


def test_a_file_without_rules_cannot_stand_for_them(cli):
    assert "names no rules" in cli("run", CONTAINER, status=2).stderr


@pytest.mark.parametrize("key", ["comments: c.ods", "comments: [c.csv]", "comment: c.csv"])
def test_a_key_that_narrowly_misses_its_file_draws_a_warning(cli, small, key):
    assert "seems to name a file" in cli("run", small(f"x: 1\n{key}\ncases: t.csv")).stderr


def test_a_file_of_an_earlier_release_keeps_its_notes_on_other_files(cli, own_rules, tmp_path):
    (tmp_path / "c.yaml").write_text("x: 1\nfrom: model.json\ncomments: notes.xlsx\n")
    rules = own_rules(DOUBLING)
    assert "model.json,notes.xlsx" in cli("run", rules, "c.yaml", "--format", "csv").stdout
    cli("seal", rules, "c.yaml", "-o", "c.zip")
    cli("verify", "c.zip")


@pytest.mark.parametrize("cases", ["t.csv", "[{id: a, x: 1}, {id: b, z: 1}]"])
def test_set_wins_over_the_cases_and_yields_to_what_is_typed(small, cases, tmp_path):
    rules = ruleengine.load(small(f"set: {{x: 300 cm}}\ncases: {cases}"))
    assert rules.evaluate()["y"].tolist() == [6, 7]
    assert rules.evaluate(set={"x": 5})["y"].tolist() == [10, 11]
    assert "`set` in c.yaml" in str(rules.explain(id="a"))
    rules.evaluate().seal(tmp_path / "c.zip")
    assert ruleengine.verify(tmp_path / "c.zip").result["y"].tolist() == [6, 7]


def test_set_is_not_passed_over_in_silence(small):
    rules = ruleengine.load(file := small("cases: t.csv"))
    file.write_text("set: {x: 5}\ncases: t.csv\n")
    assert "sets its inputs only if the file names its `rules`" in str(rules.inspect(file).warnings)


def test_a_column_can_be_ignored(small):
    rules = ruleengine.load(small("cases: {file: t.csv, columns: {z: ignore}}", "x,z [m]\n1,5\n"))
    assert rules.evaluate().frame().select("y [m]", "z [m]").row(0) == (2, "5")
    ignored = {"stress_range": "ignore"}
    result = ruleengine.load("csr-bc").evaluate(CAPESIZE, columns=ignored)
    assert "stress_range" in result["message"][0] and result["verdict"][0] == "error"


def test_one_mapping_of_columns_serves_every_edition(ship):
    table = ship.parent / "tables/hot-spots.csv"
    table.write_text(table.read_text().replace(",ground,", ",Schliff,"))
    mapped = "{file: tables/hot-spots.csv, columns: {Schliff: ground}}"
    ship.write_text(SHIP.replace("tables/hot-spots.csv", mapped))
    for rules in map(ruleengine.load, ("csr-bc@rcn3", "csr-bc@2006")):
        result = rules.evaluate(ship)
        assert result["damage"].tolist() == rules.evaluate(CAPESIZE)["damage"].tolist()
    assert "`ground`, which is not an input of csr-bc@2006" in str(result.totals.warnings)
    ship.write_text(ship.read_text().replace(": ground", ": grund"))
    with pytest.raises(ruleengine.InputError, match="did you mean `ground`"):
        ruleengine.load(ship).evaluate()


def test_keys_are_changed_and_all_else_stays():
    text = "\ufeff# Ours\r\nRules: old  # agreed\r\nmodel:\r\n  files: [a.bdf]  # A\r\nx: 1.10\r\n"
    changes = {"rules": "new", ("model", "subcases"): {"1": "a: b"}, "x": None, "set": {"한": "#1"}}
    assert with_keys("c.yaml", text.encode(), changes).decode().split("\r\n") == [
        "\ufeff# Ours",
        "Rules: new  # agreed",
        "model:",
        "  files: [a.bdf]  # A",
        "  subcases:",
        '    1: "a: b"',
        "set:",
        '  한: "#1"',
        "",
    ]


@pytest.mark.parametrize(
    ("content", "value"),
    [(b"a: &it 1\nb: *it\n", "2"), (b"- 1\n", "2"), (b"b: \xe4\n", "2"), (b"b: 1\n", "x  y.csv")],
)
def test_a_change_that_would_not_read_the_same_again_is_refused(content, value):
    with pytest.raises(ruleengine.InputError, match="change it in an editor"):
        with_keys("c.yaml", content, {"a": value})
