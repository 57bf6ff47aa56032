import re
from pathlib import Path

import polars as pl
import pytest
from places import CAPESIZE, CONTAINER, SPRINGING
from playwright.sync_api import sync_playwright
from printed import PDFTOTEXT, layout_faults
from pypdf import PdfReader

from benchmarks.fleet import hot_spots
from benchmarks.workbench import CHROMIUM

pytestmark = pytest.mark.slow

NASTY = ["<script>alert(1)</script>", '#import "x"', "$_{", "</script><b>&amp;", "\\frac *a* `b`"]


@pytest.fixture
def visit():
    """Opens a page, and afterwards asserts that it logged no error and made no request."""
    if not CHROMIUM:
        pytest.skip("there is no Chromium on the PATH")
    events = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
        page.on("console", lambda message: events.append(message.text))
        page.on("pageerror", events.append)
        page.on("dialog", events.append)
        page.on(
            "request",
            lambda r: (
                r.is_navigation_request() or r.url.startswith("data:") or events.append(r.url)
            ),
        )

        def go(name):
            page.goto(Path(name).resolve().as_uri())
            return page

        yield go
    assert events == []


def nasty_cases():
    pl.read_csv(CAPESIZE).head(5).with_columns(
        id=pl.Series(NASTY), location=pl.Series(NASTY)
    ).write_csv("in.csv")
    return (
        "in.csv",
        "--project",
        f"{NASTY[0]}={NASTY[1]}",
        *(part for text in NASTY[:3] for part in ("--id", text)),
    )


def pdf_text(name):
    return re.sub(r"[\s\u200b]", "", "".join(page.extract_text() for page in PdfReader(name).pages))


def test_users_text_stays_text_in_html(cli, visit):
    cli("report", "csr-bc", *nasty_cases(), "-o", "r.html")
    page = visit("r.html")
    assert set(page.locator(".cases").first.locator("td:first-child").all_inner_texts()) == set(
        NASTY
    )
    assert set(NASTY[:3]) <= set(page.locator("h3").all_inner_texts())
    assert page.locator("b").count() == 0


def test_users_text_stays_text_in_pdf(cli):
    cli("report", "csr-bc", *nasty_cases(), "-o", "r.pdf")
    text = pdf_text("r.pdf")
    assert all(one.replace(" ", "") in text for one in NASTY)


def test_ten_thousand_cases_sort_filter_and_link(cli, visit):
    hot_spots(10_000).write_csv("in.csv")
    cli("report", "csr-bc", "in.csv", "-o", "r.html")
    assert Path("r.html").stat().st_size < 10_000_000
    page = visit("r.html")
    table = page.locator(".cases").first

    def column(index):
        return table.locator(f"tbody td:nth-child({index})").all_inner_texts()

    used = list(map(float, column(3)))
    assert len(used) == 100 and used == sorted(used, reverse=True)
    table.get_by_text("Fatigue damage", exact=False).first.click()
    assert list(map(float, column(3))) == sorted(map(float, column(3))) and set(column(2)) == {
        "pass"
    }
    table.locator("input").fill("hs987")
    assert sorted(column(1)) == ["HS987", *(f"HS987{digit}" for digit in range(10))]
    page.locator("p [data-link$='-yield_stress']").first.click()
    assert "yield_stress" in page.locator(":target").inner_text()


@pytest.mark.parametrize(
    ("command", "figures", "parts"),
    [
        (
            ["report", "csr-bc", CAPESIZE],
            2,
            ["2008-09-12", "damage-integral", "Reconstructed clauses", "not checked"],
        ),
        (
            [
                "report",
                "abs-fatigue",
                CONTAINER,
                "--id",
                "midship-deck",
                "--from",
                "abs-springing",
                SPRINGING,
            ],
            9,
            ["Synthetic 14,000 TEU", "whipping_factor", "combined-factor"],
        ),
        (
            ["compare", "csr-bc@2006", "csr-bc", CAPESIZE, "--by", "hold"],
            1,
            ["5 verdicts changed", "Change: grinding", "By hold", "side by side"],
        ),
        (
            [
                "compare",
                "csr-bc@2006",
                "csr-bc",
                CAPESIZE,
                "--id",
                "H5-HK",
                "--sweep",
                "mean_stress=-300:200",
                "--sweep",
                "stress_range=50:400",
            ],
            1,
            ["pass/fail, old", "pass/fail, new"],
        ),
        (
            [
                "compare",
                "csr-bc@2006",
                "csr-bc",
                CAPESIZE,
                "--id",
                "H5-HK",
                "--sweep",
                "stress_range=50:400",
            ],
            1,
            ["pass/fail, old"],
        ),
        (["diff", "csr-bc@2006", "csr-bc"], 0, ["Change: residual_stress", "Can reach"]),
        (["show", "csr-bc"], 0, ["last changed by rcn3", "unwelded-stiffener"]),
        (["show", "abs-springing"], 0, ["sn_slope", "7844"]),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else None,
)
def test_pages_hold_their_parts_and_no_broken_link(cli, command, figures, parts):
    for name in ("page.html", "page.pdf"):
        cli(*command, "-o", name)
    html, pdf = Path("page.html").read_text("utf-8"), pdf_text("page.pdf")
    assert html.count("<figure>") == figures
    assert not PDFTOTEXT or list(layout_faults("page.pdf")) == []
    assert all(part in html and part.replace(" ", "") in pdf for part in parts)
    assert set(re.findall(r'(?:<a [^>]*href="#|data-link=")([^"]+)', html)) <= set(
        re.findall(r' id="([^"]+)', html)
    )


def test_a_report_lists_only_what_its_results_relied_on(cli):
    pl.read_csv(CAPESIZE).filter(pl.col("member") == "hatch_corner").drop("ground").write_csv(
        "in.csv"
    )
    cli("report", "csr-bc", "in.csv", "-o", "r.html")
    basis = Path("r.html").read_text("utf-8").split('id="basis"')[1].split('id="derivations"')[0]
    assert "damage-integral" in basis and ">ground<" in basis and "hatch_damage" in basis
    assert "range-in-guards" not in basis and "condition_damage" not in basis


def bookmarks(outline):
    return [one.title for one in outline if not isinstance(one, list)]


@pytest.mark.parametrize(
    ("arguments", "most"),
    [
        (["csr-bc", CAPESIZE], 12),
        (["abs-fatigue", CONTAINER, "--from", "abs-springing", SPRINGING], 27),
    ],
    ids=["capesize", "container carrier"],
)
def test_the_sheet_is_short_and_its_first_page_says_what_matters(cli, arguments, most):
    cli("report", *arguments, "-o", "r.pdf", "--project", "checked by=The design office")
    reader = PdfReader("r.pdf")
    first, last = (" ".join(reader.pages[at].extract_text().split()) for at in (0, -1))
    assert len(reader.pages) <= most
    assert not PDFTOTEXT or list(layout_faults("r.pdf")) == []
    assert all(part in first for part in ("Needs attention", "Prepared by", "The design office"))
    assert "SHA-256" in last and "SHA-256" not in first
    assert last.endswith(f"{len(reader.pages)} / {len(reader.pages)}")
    assert bookmarks(reader.outline)[-1].endswith("Digests and options")
    assert "Contents" in pdf_text("r.pdf") and "takesitsargument" not in pdf_text("r.pdf")


@pytest.mark.slow
def test_no_id_or_heading_breaks_and_no_table_is_cut_off(cli, visit):
    ids = [f"S-2101/hold-6/hopper-knuckle-at-frame-{number}" for number in range(30)]
    pl.read_csv(CAPESIZE).with_columns(id=pl.Series(ids)).write_csv("in.csv")
    for name in ("r.pdf", "r.html"):
        cli("compare", "csr-bc@2006", "csr-bc", "in.csv", "-o", name)
    lines = [line for page in PdfReader("r.pdf").pages for line in page.extract_text().splitlines()]
    words = [word for line in lines for word in line.split()]
    assert {word for word in words if word.startswith("S-2")} == set(ids)
    assert not [word for word in words if word.endswith("_")]
    page = visit("r.html")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 700, "height": 990})
    page.wait_for_function(
        "[...document.querySelectorAll('.table')].every(t => t.scrollWidth <= t.clientWidth + 1)"
    )


def test_columns_are_described_and_have_one_number_of_decimals(cli, visit):
    cli("report", "csr-bc", CAPESIZE, "-o", "r.html")
    page = visit("r.html")
    table = page.locator(".cases").first
    headings = table.locator("thead th").all_inner_texts()
    assert "location" in headings[1:4] and any("[year]" in text for text in headings)
    at = next(index for index, text in enumerate(headings, 1) if text.endswith("\ndamage"))
    damages = table.locator(f"tbody td:nth-child({at})").all_inner_texts()
    assert len(damages) == 30 and len({len(text.partition(".")[2]) for text in damages}) == 1

    others = page.locator("section details").first
    assert not others.locator("math").first.is_visible()
    others.locator("summary").click()
    assert others.locator("math").first.is_visible()


def test_the_springing_report_opens_with_its_pictures(cli):
    cli("report", "abs-springing", SPRINGING, "-o", "r.html")
    opening = Path("r.html").read_text("utf-8").split('id="derivations"')[0]
    captions = re.findall(r"<figcaption>(.*?)</figcaption>", opening, re.DOTALL)
    assert [
        word in text for word, text in zip(("RAO", "pectrum", "amage"), captions, strict=False)
    ] == [True] * 3
