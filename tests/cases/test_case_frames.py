import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from forms import FORM, READERS, problems, values

from ruleengine.cases.reading import read_cases, stream_cases
from ruleengine.language.diagnostics import InputError

COLUMNS = {
    "id": [7, 8, 9],
    "thickness [cm]": [1.5, float("nan"), float("inf")],
    "ship_type": ["bc-b", None, "BC-A"],
    "ground": [True, False, None],
}


@pytest.mark.parametrize(
    "source",
    [
        COLUMNS,
        {name: np.array(column) for name, column in COLUMNS.items()},
        [dict(zip(COLUMNS, row, strict=True)) for row in zip(*COLUMNS.values(), strict=True)],
        pl.DataFrame(COLUMNS),
        pl.DataFrame(COLUMNS).cast({"ship_type": pl.Categorical}),
        pl.DataFrame(COLUMNS).cast({"ship_type": pl.Enum(["BC-A", "bc-b", "unused"])}),
        pd.DataFrame(COLUMNS).set_index("id"),
        pd.DataFrame(COLUMNS).astype({"ship_type": "category", "ground": "boolean", "id": "Int64"}),
    ],
)
def test_sources_in_memory(source):
    cases = read_cases(source, FORM)
    assert cases.ids.to_list() == ["7", "8", "9"]
    assert values(cases, "thickness") == [15, None, None]
    assert values(cases, "ship_type") == ["BC-B", None, "BC-A"]
    assert values(cases, "ground") == ["yes", "no", None]
    assert problems(cases) == [("thickness [cm]", "not finite", [2], [3])]


def test_scalars_hold_for_all_and_floats_are_not_copied():
    ranges = np.array([1.0, 2.0])
    source = {"stress_range": {"full_load": ranges}, "thickness": "1 in", "ground": "?", "hull": 5}
    cases = read_cases(source | {"series": [[0, 1], [1, 2]]}, FORM, readers=READERS)
    assert np.shares_memory(cases.given["stress_range", ("full_load",)].values, ranges)
    assert values(cases, "thickness") == [25.4]
    assert len(values(cases, "series")) == 1
    assert problems(cases) == [("ground", "unknown label", [0, 1], [1, 2])]
    assert cases.carried["hull"].to_list() == ["5", "5"]
    with pytest.raises(InputError, match="differ in length"):
        read_cases({"thickness": [1], "scf": [1, 2]}, FORM)


def test_no_source_is_one_case_and_an_empty_frame_none():
    cases = read_cases(None, FORM, settings={"thickness": 2})
    assert (len(cases), values(cases, "thickness")) == (1, [2])
    assert len(read_cases(pl.DataFrame(COLUMNS).clear(), FORM)) == 0


def many(count=9000):
    numbers = np.arange(count)
    notes = [f"line one\nline {i}" for i in numbers]
    return pl.DataFrame({"id": numbers, "thickness": numbers + 0.25, "note": notes})


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_batches_add_up_to_the_whole(tmp_path, suffix):
    path, frame = tmp_path / f"x.{suffix}", many()
    getattr(frame.drop("id"), f"write_{suffix}")(path)
    stream = stream_cases(path, FORM, batch_rows=1000)
    batches = list(stream)
    assert stream.total == pytest.approx(9000, rel=0.2)
    assert max(map(len, batches)) == 1000
    assert [i for b in batches for i in b.ids] == [str(i + 1) for i in range(9000)]
    assert [v for b in batches for v in values(b, "thickness")] == frame["thickness"].to_list()
    assert pl.concat(b.carried for b in batches).equals(frame.select("note"))
    assert np.array_equal(np.concatenate([b.rows for b in batches]), read_cases(path, FORM).rows)

    getattr(pl.concat([frame, frame[5]]), f"write_{suffix}")(path)
    with pytest.raises(InputError, match="duplicate id `5`"):
        list(stream_cases(path, FORM, batch_rows=1000))


def test_a_late_row_settles_the_decimal_mark_and_the_encoding(tmp_path):
    path = tmp_path / "x.csv"
    path.write_bytes(("thickness;note\n" + "1.234;x\n" * 20_000 + "2,5;größer\n").encode("cp1252"))
    batches = list(stream_cases(path, FORM, batch_rows=1000))
    assert [v for b in batches for v in values(b, "thickness")] == [1234] * 20_000 + [2.5]
    assert sum(len(b.warnings) for b in batches) == 1


def test_a_clean_file_loads_no_heavy_library():
    script = """
import sys
from ruleengine.language.units import Unit
from ruleengine.rulebook.form import Field, Form
from ruleengine.cases import reading
from ruleengine.reporting import table_files, template
form = Form("x", {"t": Field("t", unit=Unit(text="mm")), "on": Field("on", "boolean")})
files = reading.Files({"x.csv": b"id,t [mm],on,note\\nA,1.5,yes,x\\nB,,N,\\n"})
batches = reading.stream_cases("x.csv", form, files=files)
table_files.print_table([cases.carried for cases in batches], "csv", sys.stdout.buffer)
heavy = {"pint", "yaml", "charset_normalizer", "openpyxl", "xlsxwriter", "pyarrow", "pandas"}
assert not heavy & set(sys.modules), heavy & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=Path(__file__).parents[2])
