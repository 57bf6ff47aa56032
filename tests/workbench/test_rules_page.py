"""The page Rules: what went wrong there once, and what a maintainer does without YAML."""

import json
import re

import pytest
from gestures import choose, press
from playwright.sync_api import expect

import ruleengine

pytestmark = pytest.mark.slow

CANCEL_THE_CHECK = """() => new MutationObserver(() => [...document.querySelectorAll(".wb-task")]
  .find((task) => task.textContent.includes("Checking draft"))?.querySelector("button").click()
).observe(document.querySelector(".wb-tasks"), { childList: true })"""


def field(page, label):
    return page.get_by_label(label, exact=True)


def edit(page, name):
    field(page, f"Edit {name}").click()
    expect(page.locator(".wb-name")).to_have_text(name)


def fresh(page, part):
    # While `expect` finds no element, it describes the whole page at each try, which takes seconds.
    (found := page.locator(f".wb-{part}:not([aria-busy])")).wait_for(state="attached")
    return found


def add(page, kind, form, name):
    page.get_by_role("button", name="Add", exact=True).click()
    press(page, kind, "menuitem")
    press(page, form, "radio")
    for label, text in {"Name in formulas": name, "Description": "New", "Clause": "Ch 9"}.items():
        field(page, label).fill(text)
    page.get_by_role("dialog").get_by_role("button", name="Add").click()
    expect(page.locator(".wb-name")).to_have_text(name)


def test_faults_are_marked_where_they_are_and_lock_nothing(tab, folder):
    page = tab("rules?rules=../outside")
    expect(page.locator(".wb-book")).to_contain_text("These rules do not load")
    choose(page, "Rules", "csr-bc@rcn3")
    edit(page, "yield_stress")
    page.evaluate(CANCEL_THE_CHECK)
    field(page, "unit").fill("Mpa")
    expect(fresh(page, "faults")).to_contain_text("write MPa")
    expect(fresh(page, "direction")).to_contain_text("Checking draft: cancelled")
    expect(page.get_by_role("button", name="Try again")).to_be_visible()
    expect(page).to_have_url(re.compile("rules=.%2Fdraft&item=yield_stress"))
    page.reload()
    expect(page.locator(".wb-mark.is-warning")).to_have_text("Mpa")
    press(page, "Undo")
    press(page, "Take it out")
    expect(field(page, "unit")).to_have_text("MPa")

    edit(page, "time_share")
    errors = page.locator(".wb-cell[data-marked=error]")
    for cell, text, said, marked in [
        ((1, 1), "length < 190 m", "no row of time_share applies", [(1, 1), (3, 1)]),
        ((1, 1), "length < 210 m", "rows 1 and 3 of time_share both apply", [(1, 1), (3, 1)]),
        ((2, 5), "", "is empty", [(2, 5)]),
    ]:
        field(page, "table, row {}, column {}".format(*cell)).fill(text)
        expect(fresh(page, "faults")).to_contain_text(said)
        expect(fresh(page, "faults")).to_be_in_viewport()
        for row, column in marked:
            expect(field(page, f"table, row {row}, column {column}").and_(errors)).to_be_visible()
        expect(errors).to_have_count(len(marked))
    expect(page.locator("td.wb-number")).to_have_text(["1", "2", "3", "4"])

    # What one tab discards, another cannot save.
    other = tab("rules")
    expect(other.locator(".wb-state")).to_have_text("Not saved yet")
    press(page, "Discard")
    press(page, "Discard them")
    expect(other.locator(".wb-notes")).to_contain_text("changed in another tab")
    expect(other.get_by_role("button", name="Save")).to_be_hidden()
    other.close()

    edit(page, "length_in_scope")
    field(page, "Reason for the change").fill("Larger ships.")
    press(page, "Close")
    edit(page, "length_in_scope")
    expect(field(page, "Reason for the change")).to_have_text("Larger ships.")
    condition = field(page, "applicability")
    condition.fill("length >= ")
    condition.press_sequentially("300 m")
    condition.press("Enter")
    expect(fresh(page, "refusals")).to_contain_text("refuses 30 cases of capesize.csv")
    expect(condition).to_have_text("length >= 300 m")
    field(page, "Name of the draft").fill("second-slope-6")
    press(page, "Save")
    expect(page.get_by_role("dialog")).to_contain_text("The check finds 1 error")
    press(page, "Save with errors")
    expect(page.get_by_role("dialog")).to_contain_text("taken by csr-bc+second-slope-6")
    assert [path.name for path in folder.glob("[!.]*")] == ["capesize.csv"]

    press(page, "Go back")
    press(page, "YAML", "tab")
    lines = page.locator(".is-yaml .cm-line")
    lines.filter(has_text="300 m").click()
    count = lines.count()
    page.keyboard.press("End")
    page.keyboard.type(" * allowed_dam")
    expect(page.locator(".cm-tooltip-autocomplete")).to_be_visible()
    page.keyboard.press("Enter")
    expect(lines).to_have_count(count + 1)
    expect(lines.filter(has_text="300 m")).to_have_text(re.compile("allowed_dam$"))


def test_a_maintainer_adds_without_yaml(tab, folder):
    page = tab("rules")
    expect(page.locator(".wb-entry").first).to_be_visible()
    for kind, form, name, texts in [
        ("Input", "A number", "margin", {"unit": "mm", "default": "2"}),
        ("Value", "A formula", "gross", {"unit": "mm", "formula": "thickness + margin"}),
        ("Requirement", "fails", "thin", {"criterion": "gross <= 25 mm", "message": "too thick"}),
    ]:
        add(page, kind, form, name)
        for label, text in {**texts, "Reason for the change": "A trial."}.items():
            field(page, label).fill(text)
    press(page, "Add a property")
    press(page, "title", "menuitem")
    field(page, "title").fill("Gross thickness")
    expect(fresh(page, "flips")).to_contain_text(re.compile("30 cases of capesize.csv.*pass", re.S))

    page.get_by_role("button", name="Add", exact=True).click()
    press(page, "Worked example", "menuitem")
    page.get_by_role("dialog").get_by_role("button", name="Add").click()
    expect(field(page, "expect, row 1, column 2")).to_have_value("26 mm")
    field(page, "expect, row 1, column 2").fill("27")
    expect(field(page, "expect, row 1, column 2")).to_have_attribute("data-marked", "error")
    field(page, "expect, row 1, column 2").fill("26")
    press(page, "Save")
    expect(page.locator(".wb-notes .is-good")).to_contain_text("example-H6-HK.yaml")
    assert "title: Gross thickness" in (folder / "draft/thin.yaml").read_text()
    result = ruleengine.load(folder / "draft").evaluate(folder / "capesize.csv")
    assert (result["gross"][0], result["verdict"][0]) == (26, "fail")

    press(page, "example-H6-HK")
    press(page, "Undo")
    press(page, "Take it out")
    expect(page.locator(".wb-state")).to_have_text("Not saved yet")
    press(page, "Save")
    expect(page.locator(".wb-notes")).to_contain_text("example-H6-HK.yaml removed")


def test_a_reader_finds_confirms_and_comes_back(tab, folder):
    page = tab("rules?rules=csr-bc@2006")
    expect(page.locator(".wb-entry").first).to_be_visible()
    for text, name in {"K_f": "notch_factor", "f_mean": "mean_stress_factor"}.items():
        field(page, "Search the rules").fill(text)
        expect(field(page, f"Edit {name}")).to_be_visible()
    field(page, "Search the rules").fill("sigma")
    expect(field(page, "Edit residual_stress")).to_be_visible()
    page.evaluate("window.isNotReloaded = true")
    page.locator("#item-corrected_stress_range").get_by_role("link", name="correction_f").click()
    expect(page.locator("#item-correction_factor")).to_be_in_viewport()
    page.locator("#item-correction_factor").get_by_role("link", name="coating_factor").click()
    page.go_back()
    page.go_back()
    expect(field(page, "Search the rules")).to_have_value("sigma")
    expect(page.locator("#item-corrected_stress_range")).to_be_in_viewport()
    assert page.evaluate("window.isNotReloaded")

    press(page, "Confirm corrected_stress_range against")
    field(page, "Your name").fill("<b>A reader</b>")
    press(page, "It agrees")
    expect(page.get_by_role("dialog")).to_contain_text("needs a clause, your name and the page")
    field(page, "Page of your copy").fill("12")
    press(page, "It agrees")
    entry = page.locator("#item-corrected_stress_range")
    expect(entry).to_contain_text(re.compile("confirmed, as stated by <b>A reader</b>, .*page 12"))
    assert json.dumps("csr-bc@2006") in (folder / "confirmations.lock").read_text()

    edit(page, "corrected_stress_range")
    expect(page).to_have_url(re.compile("item=corrected_stress_range"))
    page.go_back()
    expect(entry).to_be_in_viewport()
    expect(entry).to_contain_text("confirmed, as stated by")
    expect(field(page, "Rules").locator("xpath=..")).to_contain_text("csr-bc@2006")
