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
