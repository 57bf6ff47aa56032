import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ruleengine.language.diagnostics import InputError
from ruleengine.sheets.grid import ReadOptions
from ruleengine.sheets.names import Meaning, Vocabulary
from ruleengine.sheets.reading import find_table, read_grid

KNOWN = {name: Meaning(name, name, unit=unit) for name, unit in (("time", "s"), ("stress", "MPa"))}


def table(text, name="x.txt", **options):
    content = text.encode() if isinstance(text, str) else text
    read = find_table(name, content, ReadOptions(**options), Vocabulary(KNOWN.get))
    for bad in read.bad_rows:
        raise InputError(f"row {read.rows[bad.at[0]]}: {bad.cause}")
    return read


@pytest.mark.parametrize(
    "text",
    [
        "time [s],stress [MPa]\n0,-1.5\n1,1200\n",
        "time (s);stress (MPa)\r\n0;-1,5\r\n1;1.200\r\n",
        "time, s\tstress / MPa\r0\t−1.5\r1\t1,200\r",
        'time [s], stress [MPa]\n0, "-1,5" \n1, "1 200"',
        "sep=;\ntime [s];stress [MPa];\n0;-1,5;\n1;1'200;\n",
        "Run 7, port side\n\n,time,,stress\n,s,,MPa\n\n,0,,-1.5\n,,,\n,1,,1.2E3\n",
        '# a 5" gauge\n  time [s]   stress [MPa]\n  0.0  -1.5D+00\n# pause\n  1.0 \t 1.2D+03 \n',
        "# made by a program\n# time[s] stress[MPa]\n0 -1,5\n1 1200\n",
        "| time [s] | stress [MPa] |\n|---|---|\n| 0 | -1.5 | \n| 1 | １２００ |\n",
        "time [s],stress [MPa]\n0,-1.5 MPa\n1,1.2 GPa\n",
        '[{"time [s]": 0, "stress [MPa]": -1.5}, {"time [s]": 1, "stress [MPa]": 1200}]',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_forms_of_one_table(text, encoding):
    read = table(text.encode(encoding))
    assert [(c.name, c.unit) for c in read.columns] == [("time", "s"), ("stress", "MPa")]
    assert read.numbers(0).tolist() == [0, 1]
    assert read.numbers(1).tolist() == [-1.5, 1200]


@pytest.mark.parametrize(
    ("word", "encoding"),
    [
        ("Längsträger Größe N/mm²", "cp1252"),
        ("호퍼 너클", "cp949"),
        ("底边舱折角", "gbk"),
        ("ホッパー下端", "cp932"),
    ],
)
def test_a_code_page_is_guessed_and_named(word, encoding):
    content = f"note,stress\n{word},1.5\n".encode(encoding)
    read = table(content)
    assert (read.texts(0)[0], read.numbers(1)[0]) == (word, 1.5)
    assert encoding in read.warnings[0].message
    assert not table(content, encoding=encoding).warnings


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ('time,stress\n0,"1,234"\n', 1234, 1.234),
        ("time;stress\n0;1.234\n", 1.234, 1234),
        ("time;stress\n0.5;1,234\n1,5;2\n", 1234, 1.234),
        ('time,stress\n"0,5",1.234\n', 1.234, 1234),
    ],
)
def test_an_ambiguous_number_needs_the_option(text, point, comma):
    with pytest.raises(InputError, match=r"(?s)row 2, column `stress`.*ambiguous.*--decimal"):
        table(text).numbers(1)
    assert table(text, decimal=".").numbers(1)[0] == point
    assert table(text, decimal=",").numbers(1)[0] == comma


@pytest.mark.parametrize("decimal", ["", ",", "."])
@pytest.mark.parametrize("cell", ["1,234E+02", "1.234e2", "1,234D+02", "1,234e2 MPa", "1,234.0e-1"])
def test_a_lone_mark_before_an_exponent_is_the_decimal_one(cell, decimal):
    assert table(f"time;stress [MPa]\n0;{cell}\n", decimal=decimal).numbers(1, "MPa")[0] == 123.4


@settings(max_examples=60)
@given(st.floats(-1e9, 1e9), st.integers(0, 6), st.sampled_from(".,"))
def test_scientific_numbers_come_back_as_written(number, digits, mark):
    text = f"{number:.{digits}E}"
    assert table(f"time;stress\n0;{text.replace('.', mark)}\n").numbers(1)[0] == float(text)


def test_one_column_of_decimal_commas_is_not_two_columns():
    assert table("stress\n12,5\n-3,25\n").numbers(0).tolist() == [12.5, -3.25]
    assert read_grid("x", b"0,12\n1,-3\n2,7\n").cells.width == 2
    with pytest.raises(InputError, match="one number or two"):
        read_grid("x", b"12,5\n3,25\n")


@pytest.mark.parametrize(
    "cell", ["NaN", "inf", "1e999", "#DIV/0!", "10²", "1.2.3", "12-", "2024-03-01", "1 2", "5 mm"]
)
def test_a_bad_cell_is_named(cell):
    grid = read_grid("x.csv", f"a;b\n\n1;{cell}\n2;N/A\n".encode())
    with pytest.raises(InputError, match=r"x\.csv, row 3, column 2: `"):
        grid.numbers(1, 1)
    assert np.isnan(grid.numbers(1, 2)).all()


def test_a_matrix_keeps_its_row_numbers():
    grid = read_grid("x", b'Hs/Tz,4.5,5.5\n\n"two\nlines",,\n0.5,10%,\n')
    assert grid.rows.tolist() == [1, 3, 4]
    assert grid.numeric()[0].tolist() == [False, True, True]
    assert grid.numbers(1, 2).tolist() == [0.1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,stress\n0,1.5\n1,2,5\n2,3\n", "row 3: the row's cells do not line up"),
        ("time stress\n0 1\n2\n", "row 3: the row's cells do not line up"),
        ('time,stress\n0,"1\n1,2\n', "row 2: a cell opens with a quote"),
        ("time,stress [MPa]\ns,ksi\n0,1\n", "two units"),
        ("", "is empty"),
        ("," * 30_000, "columns"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        table(text)


def test_inch_marks_do_not_swallow_rows():
    read = table('note,stress\n5" pipe,1\nplate,2\n7",3\n')
    assert read.texts(0).to_list() == ['5" pipe', "plate", '7"']


@settings(max_examples=60)
@given(
    st.lists(st.floats(-1e9, 1e9), min_size=1, max_size=5), st.sampled_from(";\t"), st.booleans()
)
def test_numbers_come_back_as_written(numbers, separator, german):
    texts = [f"{number:,.4f}" for number in numbers]
    written = [t.translate(str.maketrans(",.", ".,")) if german else t for t in texts]
    read = table(f"time{separator}stress\n" + "".join(f"0{separator}{t}\n" for t in written))
    assert read.numbers(1).tolist() == [float(t.replace(",", "")) for t in texts]


def test_a_very_long_cell_does_not_stall_the_search_for_a_separator():
    assert read_grid("x", b"a,b\n" + b"1" * 200_000 + b"x 1,2\n").cells.shape == (2, 2)
