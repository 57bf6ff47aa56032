"""Nothing in a report is cut off, printed over, or left without its meaning."""

import re
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from places import CAPESIZE, EXAMPLES
from printed import PDFTOTEXT, layout_faults
from pypdf import PdfReader

from benchmarks.workbench import CHROMIUM, browser
from ruleengine.document.model import Document, Table
from ruleengine.document.numbers import aligned
from ruleengine.document.pdf import to_pdf
from ruleengine.sealing.printed_numbers import misfits

needs_poppler = pytest.mark.skipif(not PDFTOTEXT, reason="there is no pdftotext")


@pytest.mark.slow
@needs_poppler
def test_long_sums_of_subcases_stand_under_their_table(cli):
    cli("report", "csr-bc", EXAMPLES / "knuckle/ship.yaml", "--id", "manhole", "-o", "r.pdf")
    assert list(layout_faults("r.pdf")) == []
    text = " ".join(" ".join(page.extract_text() for page in PdfReader("r.pdf").pages).split())
    assert "homogeneous: H1 from 1.9 × subcase 1 + 1.55 × subcase 2" in text


@needs_poppler
def test_a_few_tall_rows_go_on_to_the_next_page(tmp_path):
    table = Table(["Case", "Remark"], [["a", "a long remark " * 200]] * 4)
    (tmp_path / "r.pdf").write_bytes(to_pdf(Document("Title", "", [table])))
    assert list(layout_faults(tmp_path / "r.pdf")) == []


@pytest.mark.slow
@pytest.mark.skipif(not CHROMIUM, reason="there is no Chromium on the PATH")
def test_on_paper_a_page_s_formulas_fit_and_its_names_are_whole(cli):
    cli(
        "compare",
        "dnv-c203@2016",
        "dnv-c203@2024",
        EXAMPLES / "offshore-details.csv",
        "-o",
        "r.html",
    )
    with browser() as context:
        page = context.new_page()
        page.goto(Path("r.html").resolve().as_uri())
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 670, "height": 990})
        page.wait_for_function(
            """[...document.querySelectorAll("p > math")].every((math) =>
              math.getBoundingClientRect().width < math.parentElement.clientWidth + 1)"""
        )
        name = page.locator("td .code", has_text="old-second-segment").first
        assert name.evaluate(
            "one => one.offsetHeight < 2 * parseFloat(getComputedStyle(one).fontSize)"
        )


def test_a_value_that_is_not_set_out_again_has_its_number_or_its_title(cli):
    cli("report", "csr-bc", CAPESIZE, "--id", "H6-HK", "--id", "H5-HK", "-o", "r.html")
    repeated = (
        Path("r.html").read_text("utf-8").split("As worked out for")[1].split("</section>")[0]
    )
    assert all("=" in math for math in re.findall("<math.*?</math>", repeated))
    assert re.search("Also the same: .*Share of the life", repeated)


def test_a_tiny_value_gives_the_others_no_tail_of_decimals():
    assert aligned(np.array([0.6123456, 1.2e-7])) == ["0.6123", "1.2e-7"]
    assert aligned(np.array([0.9991234, 1.234e-4]), 6) == ["0.999123", "0.0001234"]
    assert aligned(np.array([0.6123456, 0.31, 1.2e-7])) == ["0.6123", "0.3100", "0.0000"]


@given(st.lists(st.floats(-30, 6), min_size=1, max_size=6))
def test_a_column_of_any_spread_passes_the_check_of_a_seal(powers):
    values = 10 ** np.array(powers)
    assert list(misfits(pl.Series(values), list(range(len(values))), aligned(values))) == []
