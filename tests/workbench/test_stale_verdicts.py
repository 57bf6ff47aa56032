"""A verdict on the screen is that of the file, and of the choices, that stand beside it."""

import shutil
import zipfile

import polars as pl
import pytest
from gestures import cell, drop, press
from places import CAPESIZE
from playwright.sync_api import expect

import ruleengine

pytestmark = pytest.mark.slow


def test_each_seal_has_its_own_verdict(tab, folder, tmp_path):
    result = ruleengine.load("csr-bc").evaluate(CAPESIZE)
    fingerprint = result.seal(good := tmp_path / "good.zip", project={"hull": "S-12"})
    with zipfile.ZipFile(good) as true, zipfile.ZipFile(bad := tmp_path / "bad.zip", "w") as forged:
        for name in true.namelist():
            forged.writestr(name, true.read(name).replace(b",fail", b",pass"))
    (pdf := tmp_path / "letter.pdf").write_text("%PDF")

    page = tab("seal")
    banner, stated = page.locator(".wb-findings .wb-message"), page.get_by_label("The fingerprint")
    drop(page, good)
    expect(banner).to_contain_text("uploads/good.zip: verified. hull: S-12. Recomputed: 26 pass, 4")
    expect(banner).to_contain_text("Who sent it was NOT CHECKED")
    stated.fill(f"fingerprint {fingerprint}")
    expect(page.locator(".wb-findings .is-good")).to_be_visible()
    page.reload()
    expect(page.locator(".wb-findings .is-good")).to_contain_text("good.zip")

    shutil.copy(bad, folder / "uploads/good.zip")
    expect(banner).to_contain_text("uploads/good.zip: NOT VERIFIED")
    drop(page, good, bad)
    expect(banner).to_contain_text("uploads/2/good.zip: verified")
    expect(page.locator(".wb-further .is-error")).to_contain_text("uploads/2/bad.zip: NOT VERIFIED")
    expect(stated).to_have_value("")
    drop(page, bad, pdf)
    expect(banner).to_contain_text("does not read letter.pdf")
    expect(page.locator(".wb-page")).not_to_contain_text("good.zip")


def test_choices_outlast_a_corrected_sheet_and_are_in_view(tab, tmp_path):
    cases = pl.read_csv(CAPESIZE, comment_prefix="#")
    own = cases.rename(lambda name: name if name in ("id", "ground") else f"my {len(name)} {name}")
    page = tab()
    summary, notes = page.locator(".wb-summary"), page.locator(".wb-notes")
    page.get_by_label("or by contract date").first.wait_for()
    expect(summary).to_contain_text("under csr-bc@rcn3")
    page.get_by_label("or by contract date").first.fill("2007-01-01")
    expect(summary).to_contain_text("under csr-bc@2006")
    own.write_csv(tmp_path / "own.csv")
    drop(page, tmp_path / "own.csv")
    expect(page.locator(".wb-marked")).to_contain_text("my 6 member")
    expect(page.get_by_label("or by contract date").first).to_have_value("2007-01-01")

    cases.write_csv(sheet := tmp_path / "ship.csv")
    drop(page, sheet)
    expect(page.locator(".wb-marked")).not_to_contain_text("my 6 member")
    page.get_by_label("Input to set").fill("thickness")
    press(page, "thickness", "option")
    page.get_by_label("With its unit").fill("20 mm")
    page.get_by_label("With its unit").press("Enter")
    expect(notes).to_contain_text("thickness = 20 mm for all cases")
    cases.head(7).write_csv(sheet)
    drop(page, sheet)
    expect(page.locator(".wb-file").first).to_contain_text("uploads/2/ship.csv")
    press(page, "Results", "tab")
    expect(summary).to_contain_text("7 cases under csr-bc@2006")
    expect(notes).to_contain_text("thickness = 20 mm for all cases")

    arrived = []
    page.on("download", lambda one: arrived.append(one.suggested_filename))
    press(page, "Download")
    page.get_by_label("Hull").fill("S-12")
    for kind in ("Report as a page", "Live workbook", "Seal"):
        page.get_by_role("dialog").get_by_role("button", name=kind).click()
    expect(page.locator(".wb-download")).to_contain_text("ship-seal.zip is among")
    press(page, "Close")
    drop(page, CAPESIZE)
    press(page, "Results", "tab")
    expect(summary).to_contain_text("30 cases")
    press(page, "Download")
    expect(page.get_by_label("Hull")).to_have_value("")
    assert arrived == ["ship-report.html", "ship-workbook.xlsx", "ship-seal.zip"]

    (tmp_path / "letter.pdf").write_text("%PDF")
    press(page, "Close")
    drop(page, tmp_path / "letter.pdf")
    expect(page.locator(".wb-failure")).to_contain_text("does not read letter.pdf")
    expect(summary).to_have_count(0)


def test_a_value_is_tried_in_the_unit_of_the_file(tab, folder):
    cases = pl.read_csv(CAPESIZE, comment_prefix="#").head(1)
    in_cm = cases.with_columns(pl.col("thickness [mm]") / 10).rename({"thickness [mm]": "t [cm]"})
    in_cm.write_csv(folder / CAPESIZE.name)
    page = tab()
    cell(page, 0, 3).click()
    page.get_by_label("Input", exact=True).fill("Net thickness")
    press(page, "Net thickness [cm]", "option")
    expect(page.get_by_label("Value", exact=True)).to_have_value(f"{in_cm['t [cm]'][0]:g}")
    page.get_by_label("Value", exact=True).fill("6")
    press(page, "Try")
    used = ruleengine.load("csr-bc").evaluate(cases, set={"thickness": "60 mm"})["utilisation"][0]
    expect(page.locator(".wb-case-verdict")).to_contain_text(f"utilisation {used:.4g}")
    expect(page.get_by_label("Value", exact=True)).to_have_value("6")


def test_enter_takes_a_name_only_when_it_is_chosen(tab):
    page = tab("rules")
    page.get_by_label("Edit material_factor").press("Enter")
    formula = page.locator(".is-formula .cm-content").first
    for keys, text in ((["Enter"], "thickn"), (["ArrowDown", "ArrowUp", "Enter"], "thickness")):
        formula.press("Control+a")
        formula.press_sequentially("thickn")
        expect(page.locator(".cm-tooltip-autocomplete")).to_be_visible()
        # The list takes no key in its first moments.
        page.wait_for_timeout(300)
        for key in keys:
            page.keyboard.press(key)
        expect(page.locator(".cm-tooltip-autocomplete")).to_have_count(0)
        expect(formula).to_have_text(text)
