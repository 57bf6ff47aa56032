import re

import openpyxl
import polars as pl
import pytest
import xlsxwriter
from gestures import cell, choose, download, drop, press
from places import CAPESIZE
from playwright.sync_api import expect
from pypdf import PdfReader

import ruleengine

pytestmark = pytest.mark.slow

NASTY = "<img src=x onerror=alert(1)>{{6*7}}"


def workbook(path):
    """The example under a title, with one header that the rules do not know."""
    cases = pl.read_csv(CAPESIZE, comment_prefix="#").rename({"thickness [mm]": "Blech [mm]"})
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate([[NASTY], cases.columns, *cases.rows()]):
            sheet.write_row(at, 0, row)
        sheet.write(2, 0, NASTY)
    return path


def test_the_architects_walk(tab, tmp_path):
    page = tab()
    expect(page.locator(".wb-summary")).to_contain_text("30 cases under csr-bc@rcn3")
    drop(page, workbook(tmp_path / "ship.xlsx"))
    expect(page.locator(".wb-marked")).to_contain_text(["title, set aside"])
    expect(page.locator(".wb-marked")).to_contain_text(NASTY)
    page.get_by_label("Blech [mm]", exact=True).fill("thickness")
    press(page, "thickness", "option")
    press(page, "Results", "tab")
    expect(page.locator(".wb-summary")).to_contain_text("26 pass, 4 fail")

    choose(page, "Compare with", "csr-bc@rcn3")
    expect(page.locator(".wb-summary")).to_contain_text("csr-bc@rcn3 → csr-bc@rcn3")
    choose(page, "Compare with", "csr-bc@2006")
    expect(page.locator(".wb-summary")).to_contain_text("5 verdicts changed: 5 fail → pass")
    turned = page.locator(".wb-summary table").first.locator("tbody td:first-child")
    expect(turned).to_have_text(["H6-SC", "H5-HK", "H5-SA", "H4-SA", "H4-SF"])
    expect(page.locator(".wb-plots svg").first).to_be_visible()
    press(page, "What changed", "tab")
    expect(page.locator(".wb-redline")).to_contain_text("residual_stress")

    page.get_by_label("Verdict, new Filter Input").fill("fail")
    expect(page.locator('.ag-cell[col-id="0"]')).to_have_count(4)
    press(page, "Fatigue damage, new", "columnheader")
    expect(cell(page, 3, 0)).to_have_text("H6-HQ")
    expect(cell(page, 0, 0)).to_have_text(NASTY)

    cell(page, 0, 4).click()
    verdict = page.locator(".wb-case-verdict")
    expect(verdict).to_contain_text(f"{NASTY} csr-bc@2006: fail, utilisation 1.819")
    expect(page.locator(".wb-sheet .wb-target")).to_contain_text("Ch 8 Sec 2 [4.1.1]")
    expect(page.locator(".wb-readings")).to_contain_text("No verdict depends on a reading")
    page.get_by_label("Input", exact=True).fill("· thickness")
    press(page, "Net thickness", "option")
    for typed, part, shown in [
        ("2 kg", ".wb-case-errors", "wrong kind of unit"),
        ("60", ".wb-sheet", "changed for this trial"),
    ]:
        page.get_by_label("Value", exact=True).fill(typed)
        press(page, "Try")
        expect(page.locator(part)).to_contain_text(shown)
    thicker = pl.read_csv(CAPESIZE, comment_prefix="#").with_columns(
        pl.lit(60).alias("thickness [mm]")
    )
    damage = ruleengine.load("csr-bc").evaluate(thicker)["damage"][0]
    expect(verdict).to_contain_text(f"1.091 → with your changes fail, utilisation {damage:.4g}")
    press(page, "What would pass?")
    limits = page.locator(".wb-limit-rows > div:nth-child(odd)")
    expect(limits.first).to_have_text("Hot spot stress range")
    expect(page.locator(".wb-limit-rows > div").last).to_contain_text("no design advice")
    press(page, re.compile(r"^\d+\.?\d* MPa, 0\.\d+ times each"))
    expect(verdict).to_contain_text(
        re.compile(r"1\.091 → with your changes pass, utilisation 0\.99")
    )

    expect(limits.first).to_be_visible()

    press(page, "Download")
    page.get_by_label("Hull").fill("No. 1234")
    assert (
        "No. 1234" in PdfReader(download(page, "Report as PDF", tmp_path)).pages[0].extract_text()
    )
    live = openpyxl.load_workbook(download(page, "Live workbook", tmp_path))
    texts = {one.value for sheet in live for row in sheet for one in row if one.data_type == "s"}
    assert NASTY in texts
    sealed = ruleengine.verify(download(page, "Seal", tmp_path))
    expected = ruleengine.load("csr-bc").evaluate(CAPESIZE)["damage"]
    assert sealed.ok and sealed.result["damage"] == pytest.approx(expected, rel=1e-12)


def test_from_an_empty_folder_to_files_that_reach_outside_it(tab, folder, tmp_path):
    (folder / CAPESIZE.name).unlink()
    page = tab()
    expect(page.locator(".wb-empty").get_by_text("Drop a workbook here")).to_be_visible()
    choose(page, "Rules", "abs-springing")
    template = download(page, "Template", tmp_path)
    assert ruleengine.load("abs-springing").inspect(template).errors == []

    (outside := tmp_path / "outside.csv").write_text("confidential,1\n")
    (folder / "link.csv").symlink_to(outside)
    for number, path in enumerate([outside, "../../outside.csv", "../link.csv"]):
        (case := tmp_path / f"case{number}.yaml").write_text(f"id: a\nrigid_rao: {path}\n")
        drop(page, case)
        expect(page.locator(".wb-file").first).to_contain_text(case.name)
        expect(page.locator(".wb-marked")).to_contain_text("outside the workbench's folder")
        assert "confidential" not in page.content()


def test_nothing_of_a_file_outlives_its_change(tab, folder):
    draft = ruleengine.Draft(folder / "mine", "csr-bc")
    draft.edit("allowed_damage", draft.item("allowed_damage") | {"formula": "1.01"})
    draft.give_reason("allowed_damage", "Trial.")
    draft.save()
    rules, cases = tab("rules"), tab()
    expect(cases.locator(".wb-summary")).to_contain_text("26 pass, 4 fail")
    choose(rules, "Rules", "./mine")
    expect(rules.locator(".wb-flips > p", has_text="verdict")).to_contain_text("No verdict changed")
    press(cases, "Download")
    expect(cases.get_by_role("dialog")).to_be_visible()

    (folder / CAPESIZE.name).write_text("".join(CAPESIZE.read_text().splitlines(True)[:3]))
    expect(cases.locator(".wb-summary")).to_contain_text("2 cases")
    expect(cases.get_by_role("dialog")).to_be_hidden()
    expect(rules.locator(".wb-flips")).to_contain_text("2 cases")

    rules.get_by_label("Edit allowed_damage").click()
    rules.get_by_label("formula", exact=True).fill("1.2")
    expect(rules.locator(".wb-flips")).to_contain_text("H6-HK")
    choose(cases, "Rules", "./mine")
    expect(cases.locator(".wb-notes")).to_contain_text("./mine is taken as it was saved")
