"""Reads workbooks, changes their inputs, and has LibreOffice recalculate them."""

import math
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

from ruleengine.evaluation.inputs import cells_of, column_name
from ruleengine.workbook.case_sheet import FIRST, NAME, PART, SHEET

needs_libreoffice = pytest.mark.skipif(
    not shutil.which("soffice"), reason="LibreOffice, which recalculates the workbooks, is absent"
)


def places(sheet):
    """The column of each part and name."""
    found, part = {}, ""
    top = list(sheet.iter_rows(min_row=PART + 1, max_row=NAME + 1, values_only=True))
    for at, (band, name) in enumerate(zip(top[PART], top[NAME], strict=True)):
        part = band.partition(":")[0] if band else part
        found.setdefault((part, name), at)
    return found


def values(path, formulas=False):
    """By part and name, for each case."""
    book = openpyxl.load_workbook(path, read_only=True, data_only=not formulas)
    sheet = book[SHEET]
    rows = list(sheet.iter_rows(min_row=FIRST + 1, values_only=True))
    found = {key: [row[at] for row in rows] for key, at in places(sheet).items()}
    book.close()
    return found


def inputs_of(cases):
    """As `recalculated` takes them."""
    every = cases.given.items()
    cells = ((key, cells_of(one), one.field.unit.text == "%") for key, one in every)
    return {column_name(*key): list(own / 100 if percent else own) for key, own, percent in cells}


def recalculated(path, inputs=(), change=None):
    """Saving with openpyxl removes every stored value."""
    path, book = Path(path).absolute(), openpyxl.load_workbook(path)
    sheet = book[SHEET]
    columns = places(sheet)
    for name, cells in dict(inputs).items():
        for row, cell in enumerate(cells, FIRST + 1):
            sheet.cell(row, columns["Inputs", name] + 1).value = cell
    if change:
        change(book)
    book.save(bare := path.with_name("bare.xlsx"))
    assert set(values(bare)["Results", next(n for p, n in columns if p == "Results")]) == {None}
    profile = f"-env:UserInstallation={path.with_name('profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", bare]
    subprocess.run(command, check=True, capture_output=True, cwd=path.parent)
    return values(path.with_name("out") / bare.name)


def agrees(ours, theirs):
    if isinstance(ours, int | float) and isinstance(theirs, int | float):
        return math.isclose(ours, theirs, rel_tol=1e-9, abs_tol=1e-12)
    if str(theirs).startswith("#"):
        return ours == "(error)"
    return ours == theirs or {ours, theirs} == {"", None}


def differences(engine, sheet, rows=None):
    """Between the engine's stored values and a recalculation, in all that a user sees."""
    return [
        (key, row, engine[key][row], sheet[key][row])
        for key in engine
        if key[0] in ("Results", "Steps", "Requirements")
        for row in (range(len(engine[key])) if rows is None else rows)
        if not agrees(engine[key][row], sheet[key][row])
        # The engine has more to say of a refused case than the first cause.
        and not (key[1].endswith("message") and engine["Status", key[1][:-7] + "refused"][row])
    ]
