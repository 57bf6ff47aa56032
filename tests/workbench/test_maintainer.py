import json
import re

import pytest
import yaml
from gestures import choose, press
from places import CAPESIZE
from playwright.sync_api import expect

import ruleengine

pytestmark = pytest.mark.slow

CELL = "table, row 1, column 2"


def test_the_maintainers_walk(tab, folder, cli):
    page = tab("rules")
    page.get_by_label("Search the rules").fill("corrosive environment")
    entry = page.locator(".wb-entry:visible")
    expect(entry).to_have_count(1)
    expect(entry).to_contain_text(re.compile("Uses: space.*Used by: correction_factor", re.S))
    page.get_by_label("Edit coating_factor").press("Enter")
    expect(page.get_by_label("table, row 1, column 1")).to_be_focused()
    for key in ("Tab", "Control+a"):
        page.keyboard.press(key)
    page.keyboard.type("material_f")
    expect(page.get_by_label(CELL)).to_have_attribute("data-marked", "error")
    expect(page.locator(".wb-messages")).to_contain_text("did you mean")

    # While the earlier answers are on their way. Those would prove the opposite.
    for value in ("0.5", "0.6", "0.7", "1.6"):
        page.get_by_label(CELL).fill(value)
        page.wait_for_timeout(200)
    expect(page.locator(".wb-direction:not([aria-busy])")).to_contain_text("Proved")
    assert "Proved: damage never falls" in page.locator(".wb-direction").inner_text()
    expect(page.locator(".wb-redline")).to_contain_text("1.6")
    expect(page.locator(".wb-check")).to_contain_text("should be 124.86675")
    press(page, "It is meant to move the examples of corrected_stress_range")
    expect(page.locator(".wb-messages")).to_contain_text("the check finds 1 warning")
    rows = page.locator(".wb-flips > table, .wb-flips > div > table").first.locator("tbody tr")
    flips = {cells[0]: float(cells[2]) for cells in map(str.split, rows.all_inner_texts())}

    press(page, "Save")
    expect(page.locator(".wb-notes")).to_contain_text("give a reason")
    page.get_by_label("Reason for the change").fill("<b>Coatings</b>: they fail # early")
    page.get_by_label("Name of the draft").fill("tanks")
    press(page, "Save")
    expect(page.locator(".wb-notes")).to_contain_text("Saved in ./tanks")
    expect(page.locator(".wb-redline")).to_contain_text("<b>Coatings</b>")
    rows = [["ballast_tank or fuel_oil_tank", 1.6], ["cargo_hold or void", 1.03]]
    assert yaml.safe_load((folder / "tanks/coating_factor.yaml").read_text()) == {
        "reason": "<b>Coatings</b>: they fail # early",
        "edit": {"coating_factor": {"table": {"by": "space", "rows": rows}}},
        "supersedes": ["corrected_stress_range"],
    }
    cli("compare", "csr-bc", folder / "tanks", CAPESIZE, "-o", "compared.json")
    cases = json.loads((folder.parent / "compared.json").read_text())
    turned = {
        one["id"]: one["new.damage"] for one in cases if one["old.verdict"] != one["new.verdict"]
    }
    assert len(flips) == 8 and flips == pytest.approx(turned, rel=5e-4)


def test_no_edit_is_lost_to_a_closed_tab_another_tab_or_the_disk(tab, folder):
    [file] = ruleengine.load("csr-bc").amend(folder / "mine", "material_factor")
    text = file.read_text().replace("Say here why this is changed.", "Trial.  # by the yard")
    file.write_text(text)

    def opened(page):
        page.get_by_label("Edit material_factor").click()
        return page.get_by_label("formula", exact=True)

    first = tab("rules")
    expect(first.locator(".wb-entry").first).to_be_visible()
    choose(first, "Rules", "./mine")
    expect(first.get_by_label("Name of the draft")).to_have_value("mine")
    opened(first).fill("2 * ")
    first.keyboard.type("yield_s")
    expect(first.locator(".cm-tooltip-autocomplete")).to_contain_text("yield_stress")
    expect(first.locator(".wb-mark.is-error")).to_have_text("yield_s")
    first.get_by_label("formula", exact=True).fill("1300 [MPa] / (965 [MPa] + yield_stress)")
    expect(first.locator(".wb-preview mfrac")).to_contain_text("1300")
    first.close()

    second, third = tab("rules"), tab("rules")
    expect(second.locator(".wb-notes")).to_contain_text("unsaved edits were kept, in ./mine")
    for page in (second, third):
        expect(opened(page)).to_contain_text("1300")
    second.get_by_label("formula", exact=True).fill("1400 [MPa] / (965 [MPa] + yield_stress)")
    expect(second.locator(".wb-preview mfrac")).to_contain_text("1400")
    expect(third.locator(".wb-notes")).to_contain_text("changed in another tab")
    expect(third.get_by_label("formula", exact=True)).to_contain_text("1400")
    third.close()

    file.write_text(theirs := text + "# a colleague's\n")
    expect(second.locator(".wb-notes")).to_contain_text("is shown as it is now")
    press(second, "Save")
    press(second, "Save with errors")
    expect(second.get_by_role("dialog")).to_contain_text("has changed on the disk")
    press(second, "Go back")
    assert file.read_text() == theirs
    file.write_text(text)
    expect(second.locator(".wb-notes")).to_contain_text("is shown as it is now")
    press(second, "YAML", "tab")
    expect(second.get_by_label("YAML", exact=True)).to_contain_text("1400")
    press(second, "Save")
    press(second, "Save with errors")
    expect(second.locator(".wb-notes .is-warning")).to_contain_text(
        "Saved in ./mine, with 2 errors"
    )
    assert "1400 [MPa]" in file.read_text() and "Trial.  # by the yard" in file.read_text()
