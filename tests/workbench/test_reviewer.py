"""The page Revisions."""

import shutil

import openpyxl
import pytest
from gestures import cell, choose, download, drop, press
from places import EXAMPLES
from playwright.sync_api import expect

import ruleengine

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::ruleengine.RuleEngineWarning")]

SHIP = EXAMPLES / "revisions"
TYPED = '=A1; "26 mm", <b>용접부</b>\nsecond line'


def edit(file, old, new):
    file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")


def test_the_reviewers_walk(tab, folder, tmp_path, cli):
    page = tab("revisions")
    expect(page.locator(".wb-empty")).to_contain_text("Drop two revisions")
    drop(page, SHIP / "b.yaml", SHIP / "a.yaml", *SHIP.glob("*.csv"))
    expect(page.locator(".wb-sides")).to_have_text("Old: uploads/a.yaml → New: uploads/b.yaml")
    expect(page.locator(".wb-summary")).to_contain_text("1 case removed while failing: H6-SF")
    expect(cell(page, 0, 2)).to_have_text("removed")
    press(page, "1 open comment", "link")
    expect(page.locator(".wb-comment")).to_have_count(5)
    cell(page, 2, 1).click()
    causes = page.locator(".wb-causes")
    expect(causes.locator("td")).to_have_text(["ground", "-0.5122", "no → yes"])
    page.reload()
    expect(causes).to_contain_text("Changed: damage 1.267 → 0.7551, fail → pass")

    form = page.get_by_role("dialog")
    press(page, "Comment on this case")
    page.get_by_label("Your comment").fill(TYPED)
    press(page, "Save")
    expect(page.locator(".wb-comment").last).to_contain_text('=A1; "26 mm", <b>용접부</b>')
    press(page, "Answer comment 6")
    page.get_by_label("Reply").fill("Done")
    edit(folder / "uploads/comments.csv", "second line", "other line")
    expect(page.locator(".wb-comment").last).to_contain_text("other line")
    press(page, "Save")
    expect(form).to_contain_text("changed on the disk")
    expect(form).to_contain_text("other line")
    press(page, "closed", "radio")
    press(page, "Save")
    expect(page.locator(".wb-comment").last).to_contain_text("Reply: Done")
    printed = cli("revisions", folder / "uploads/a.yaml", folder / "uploads/b.yaml").stdout
    assert "1 open comment, 2 answered and 3 closed" in printed

    assert download(page, "PDF", tmp_path).read_bytes().startswith(b"%PDF")
    assert "-0.5122" in download(page, "HTML", tmp_path).read_text("utf-8")
    *_, last = openpyxl.load_workbook(download(page, "Workbook", tmp_path))["Comments"].values
    assert last[4:7] == (TYPED.replace("second", "other"), "Done", "closed")

    press(page, "Swap")
    expect(page.locator(".wb-sides")).to_contain_text("the old revision is the later one")
    expect(causes.locator("td")).to_have_text(["ground", "+0.5122", "yes → no"])
    press(page, "Comments", "tab")
    press(page, "Comment on the whole calculation")
    page.get_by_label("Your comment").fill("First")
    press(page, "Save")
    expect(page.locator(".wb-comment")).to_contain_text("First")
    assert "First" in (folder / "uploads/a-comments.csv").read_text("utf-8")


def test_the_changes_are_those_of_the_two_files_that_are_named(tab, folder, tmp_path):
    shutil.copytree(SHIP, folder, dirs_exist_ok=True)
    ruleengine.load(SHIP / "b.yaml").evaluate().seal(seal := tmp_path / "b.zip")
    page = tab("revisions?old=a.yaml&new=../b.zip&case=H6-HQ")
    failure, changes = page.locator(".wb-failure"), page.locator(".wb-changes")
    expect(failure).to_contain_text("../b.zip is outside the workbench's folder")
    drop(page, seal)
    expect(changes).to_contain_text("New: uploads/b.zip")
    expect(changes).to_contain_text("b.zip is a seal, and cannot be changed")
    expect(page.get_by_role("button", name="Answer")).to_have_count(0)

    edit(folder / "a.yaml", "hot-spots-a.csv", "hot-spots-b.csv")
    expect(page.locator(".wb-causes")).to_contain_text("Unchanged: damage 0.7551")
    shutil.copy(SHIP / "hot-spots-a.csv", tmp_path)
    edit(folder / "a.yaml", "hot-spots-b.csv", "../hot-spots-a.csv")
    expect(failure).to_contain_text("hot-spots-a.csv is outside")
    expect(changes).to_be_hidden()
    expect(page.get_by_role("button", name="PDF")).to_be_disabled()

    choose(page, "Old revision", "capesize.csv")
    expect(page.locator(".wb-empty")).to_contain_text("Which rules apply?")
    choose(page, "Rules", "csr-bc@2006")
    expect(page.locator(".wb-causes")).to_contain_text("csr-bc@2006 → csr-bc@rcn3")
    (letter := tmp_path / "letter.docx").write_text("Dear")
    drop(page, letter)
    expect(page.locator(".wb-notes")).to_contain_text("letter.docx")
    expect(changes).to_be_hidden()
