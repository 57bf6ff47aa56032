import csv
import io
import json
import os

import openpyxl
import polars as pl
import pytest
from forms import FORM, READERS, values

from ruleengine.cases.reading import read_cases
from ruleengine.document.saving import atomic, write_bytes
from ruleengine.language.diagnostics import InputError
from ruleengine.reporting import result_workbook as result_book
from ruleengine.reporting.table_files import print_table, write_table
from ruleengine.reporting.template import template_text, write_template

RESULTS = pl.DataFrame(
    {
        "id": ["007", "=1+1", "12"],
        "damage": [0.1, -2.5, None],
        "verdict": pl.Series(["pass", "fail", "error"], dtype=pl.Enum(["pass", "fail", "error"])),
        "@note": ["-1.5", "-A1", None],
        "ground": [True, False, None],
    }
)
BATCHES = [RESULTS[:2], RESULTS[:0], RESULTS[2:]]


def test_csv_holds_no_formula():
    stream = io.BytesIO()
    print_table(BATCHES, "csv", stream)
    assert list(csv.reader(io.StringIO(stream.getvalue().decode()))) == [
        ["id", "damage", "verdict", "'@note", "ground"],
        ["007", "0.1", "pass", "-1.5", "true"],
        ["'=1+1", "-2.5", "fail", "'-A1", "false"],
        ["12", "", "error", "", ""],
    ]


def test_json_and_parquet_keep_the_values(tmp_path):
    write_table(iter(BATCHES), tmp_path / "a.json")
    write_table([], tmp_path / "none.json")
    write_table(iter(BATCHES), tmp_path / "a[1].parquet")
    assert json.loads((tmp_path / "a.json").read_text()) == RESULTS.to_dicts()
    assert json.loads((tmp_path / "none.json").read_text()) == []
    assert pl.read_parquet((tmp_path / "a[1].parquet").read_bytes()).rows() == RESULTS.rows()
    assert len(list(tmp_path.iterdir())) == 3


def test_workbook(tmp_path, monkeypatch):
    path = tmp_path / "a.xlsx"
    write_table(BATCHES, path, about=lambda: {"Edition": "x@1", "Notices": ["=a", "b"]})
    book = openpyxl.load_workbook(path)
    sheet = book["Results"]
    assert list(sheet.values)[1:3] == [
        ("007", 0.1, "pass", -1.5, True),
        ("=1+1", -2.5, "fail", "-A1", False),
    ]
    assert not any(cell.data_type == "f" for page in book for row in page for cell in row)
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B2", "A1:E4")
    assert [sheet.cell(row, 1).fill.fill_type for row in (2, 3, 4)] == [None, "solid", "solid"]
    assert list(book["About"].values) == [("Edition", "x@1"), ("Notices", "=a"), (None, "b")]
    monkeypatch.setattr(result_book, "MAX_ROWS", 3)
    with pytest.raises(InputError, match="do not fit a workbook"):
        write_table(BATCHES, path)


@pytest.mark.parametrize("suffix", [".csv", ".json", ".parquet", ".xlsx"])
def test_an_interrupted_run_leaves_the_old_file(tmp_path, suffix):
    def batches():
        yield RESULTS
        raise KeyboardInterrupt

    path = tmp_path / f"a{suffix}"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_table(batches(), path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_refused_targets_and_permissions(tmp_path):
    source, link, new = tmp_path / "in.csv", tmp_path / "link.csv", tmp_path / "new.csv"
    source.write_text("x")
    os.link(source, link)
    with pytest.raises(InputError, match="is an input"):
        write_bytes(link, b"", [source])
    late = []
    with pytest.raises(InputError, match="is an input"), atomic(source, lambda: late):
        late.append(source)
    with pytest.raises(InputError, match="no folder"):
        write_bytes(tmp_path / "no/a.csv", b"")
    with pytest.raises(InputError, match="extension"):
        write_table(BATCHES, tmp_path / "a.doc")
    write_bytes(new, b"y")
    assert (source.read_text(), new.stat().st_mode) == ("x", source.stat().st_mode)


@pytest.mark.parametrize("suffix", [".csv", ".yaml", ".xlsx"])
def test_a_template_reads_back_as_its_example(tmp_path, suffix):
    write_template(FORM, tmp_path / f"t{suffix}")
    cases = read_cases(tmp_path / f"t{suffix}", FORM, readers=READERS)
    assert (cases.ids.to_list(), cases.problems, cases.warnings) == (["example"], (), ())
    assert values(cases, "ship_type") == ["BC-A"]
    assert values(cases, "thickness") + values(cases, "speed") == [22.5, 12]
    assert values(cases, "stress_range", "full_load") == [-80]
    assert cases.members == {"draft": ("laden",)}
    assert values(cases, "series")[0].value[0].content == b'"0","1.5"\n"1","-2"\n'


def test_a_template_guides(tmp_path):
    header = template_text(FORM, "csv").splitlines()[0].split(",")
    assert (header[:3], header[-1]) == (["id", "ship_type", "thickness [mm]"], "scf")
    assert "# Net thickness; above 0\nthickness [mm]: 22.5" in template_text(FORM, "yaml")
    write_template(FORM, tmp_path / "t.xlsx")
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    lists = [v for v in book["Cases"].data_validations.dataValidation if v.type == "list"]
    [cells] = book["Lists"][lists[0].formula1.split("!")[1].replace("$", "")]
    assert [cell.value for cell in cells] == ["BC-A", "BC-B", "none"]
    assert book["Cases"].column_dimensions["A"].number_format == "@"
