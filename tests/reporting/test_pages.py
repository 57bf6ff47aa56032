import re
import shutil
from pathlib import Path

import polars as pl
import pytest
from places import CAPESIZE, CONTAINER, SPRINGING
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from benchmarks.fleet import hot_spots

NASTY = ["<script>alert(1)</script>", '#import "x"', "$_{", "</script><b>&amp;", "\\frac *a* `b`"]


@pytest.fixture
def visit():
    """Opens a page, and afterwards asserts that it logged no error and made no request."""
    if not (
        browser := next(
            filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
        )
    ):
        pytest.skip("there is no Chromium on the PATH")
    events = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=browser).new_page()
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
    table.get_by_text("utilisation").click()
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
            10,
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
