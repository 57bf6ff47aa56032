"""The page Seal: its address, what it says of each kind of seal, and where it may read."""

import os
import re
import shutil
import zipfile

import pytest
from gestures import cell, choose, download, drop, press
from places import CAPESIZE, CASES, EXAMPLES
from playwright.sync_api import expect
from pypdf import PdfReader

import ruleengine
from benchmarks.workbench import CHROMIUM, browser, started

pytestmark = pytest.mark.slow
OPTION = re.compile(r"(?<![\w-])--[a-z]|verify -o")


@pytest.fixture
def small(own_rules, folder):
    """Seals a small calculation, which is quick to verify."""
    rules = own_rules("inputs: {y: {}}\nrequire: {low: {criterion: y <= 1, message: too high}}")

    def seal(name, *values):
        cases = [{"id": f"{name}{n}", "y": value} for n, value in enumerate(values)]
        return ruleengine.load(rules).evaluate(cases).seal(folder / f"{name}.zip")

    return seal


def test_each_tab_keeps_its_seal_and_what_is_no_seal_gets_advice(tab, folder, tmp_path, small):
    fingerprint = small("a", 1, 2)
    small("b", 3)
    page, other = tab("seal"), tab("seal?seal=b.zip")
    findings, case = page.locator(".wb-findings"), page.locator(".wb-case-verdict")
    page.get_by_label("The fingerprint").fill(f"fingerprint {fingerprint}")
    expect(page).to_have_url(re.compile(fingerprint))
    choose(page, "Seal", "a.zip")
    expect(findings).to_contain_text("1 pass, 1 fail. Its fingerprint is right")
    expect(page.get_by_label("Folder of the original")).to_be_hidden()
    press(page, "Recomputed results", "tab")
    for row in (0, 1):
        cell(page, row, 0).click()
        expect(case).to_contain_text(f"a{row}")
    page.go_back()
    expect(case).to_contain_text("a0")
    press(page, "Rules", "link")
    expect(page).to_have_title(re.compile("Rules"))
    other.reload()
    expect(other.locator(".wb-findings")).to_contain_text("b.zip: results verified")
    press(page, "Seal", "link")
    expect(case).to_contain_text("a0")
    expect(page.get_by_label("The fingerprint")).to_have_value(re.compile(fingerprint))

    with zipfile.ZipFile(folder / "a.zip") as seal:
        seal.extractall(tmp_path / "unpacked/a")
    shutil.make_archive(tmp_path / "again", "zip", tmp_path / "unpacked")
    with zipfile.ZipFile(tmp_path / "mail.zip", "w") as mail:
        mail.write(folder / "a.zip", "a.zip")
    for _ in range(3):
        drop(page, tmp_path / "mail.zip")
        expect(findings).to_contain_text("check the zip that is inside: a.zip")
        drop(page, tmp_path / "again.zip")
        expect(findings).to_contain_text(re.compile("again.zip is not a.*once it is unpacked"))
    drop(page, tmp_path / "unpacked/a/manifest.json")
    expect(findings).to_contain_text(re.compile("manifest.json is kept.*once it is unpacked", re.S))
    dragged = {"items": [], "files": [str(tmp_path / "unpacked/a")], "dragOperationsMask": 1}
    mouse = page.context.new_cdp_session(page)
    for kind in ("dragEnter", "dragOver", "drop"):
        mouse.send("Input.dispatchDragEvent", {"type": kind, "x": 600, "y": 400, "data": dragged})
    expect(findings).to_contain_text(re.compile("a is a folder.*once it is unpacked", re.S))


def test_changed_rules_and_edited_numbers_are_marked(tab, folder, tmp_path):
    (kinder := tmp_path / "kinder").mkdir()
    (kinder / "edition.yaml").write_text("format: 1\namends: csr-bc@rcn3\n")
    edit = "edit: {coating_factor: {cells: {ballast_tank: 0.8}}}"
    (kinder / "coating.yaml").write_text(f"reason: Our paint is better.\n{edit}\n")
    ruleengine.load(kinder).evaluate(CAPESIZE).seal(folder / "kinder.zip", depth=0)
    with (
        zipfile.ZipFile(folder / "kinder.zip") as true,
        zipfile.ZipFile(folder / "edited.zip", "w") as forged,
    ):
        for name in true.namelist():
            forged.writestr(name, true.read(name).replace(b"281.5", b"181.5"))

    page = tab("seal?seal=kinder.zip&case=H6-HK")
    findings = page.locator(".wb-findings")
    expect(page.locator(".wb-sheet")).to_contain_text("NOT AS SHIPPED")
    press(page, "What was verified", "tab")
    for said in ("read the cautions", "1.05 → 0.8", "Our paint is better", "H6-HK fail → pass"):
        expect(findings).to_contain_text(said)
    choose(page, "Seal", "edited.zip")
    expect(findings).to_contain_text("edited.zip: NOT VERIFIED")
    expect(findings).to_contain_text("Use the button “Fresh report”")
    expect(findings).not_to_contain_text(OPTION)
    pages = PdfReader(download(page, "Fresh report", tmp_path)).pages
    assert all("NOT VERIFIED" in one.extract_text() for one in pages)


@pytest.mark.filterwarnings("ignore::ruleengine.RuleEngineWarning")
def test_original_files_are_read_again_but_only_inside_the_folder(tab, folder, tmp_path):
    records = ruleengine.load("dnv-c203@2024").evaluate(EXAMPLES / "monitoring/platform.yaml")
    records.seal(tmp_path / "records.zip", depth=0)
    ruleengine.load("csr-bc").evaluate(CASES / "model/ship.yaml").seal(folder / "m.zip", depth=0)
    shutil.copytree(CASES / "model", folder / "model")

    page = tab("seal?seal=m.zip")
    findings = page.locator(".wb-findings")
    expect(findings).to_contain_text("Give these files with the field “Folder of the original")
    expect(findings).not_to_contain_text(OPTION)
    choose(page, "Folder of the original files", "model")
    expect(findings).to_contain_text("they give the sealed stresses")
    with (folder / "model/strip.bdf").open("a") as deck:
        deck.write("$")
    expect(findings).to_contain_text("is not the strip.bdf that was sealed")

    page.keyboard.press("Escape")
    logs = (EXAMPLES / "monitoring/logs").iterdir()
    page.locator("input[type=file]").set_input_files([tmp_path / "records.zip", *logs])
    expect(findings).to_contain_text("they give the sealed cycles")
    expect(page).to_have_url(re.compile("originals=uploads"))

    outside = ["seal=../records.zip", "seal=m.zip&key=../a.pub", "seal=m.zip&originals=.."]
    if os.name != "nt":
        (folder / "linked").mkdir()
        (folder / "linked/strip.bdf").symlink_to(CASES / "model/strip.bdf")
        outside.append("seal=m.zip&originals=linked")
    for query in outside:
        page.goto(f"{page.url.partition('?')[0]}?{query}")
        expect(findings).to_contain_text("is outside the workbench's folder")


@pytest.mark.skipif(not CHROMIUM or os.name == "nt", reason="it needs Chromium and a named pipe")
def test_a_cancelled_check_a_wrong_address_and_a_stopped_server_say_so(folder, small):
    small("a", 1)
    # A check that reads this key waits for as long as the test holds it open.
    os.mkfifo(folder / "slow.pub")
    held = os.open(folder / "slow.pub", os.O_RDWR)
    with browser() as context:
        page = context.new_page()
        findings = page.locator(".wb-findings")
        with started(folder) as address:
            page.goto(f"{address}seal?seal=a.zip&key=slow.pub")
            press(page, "Cancel")
            expect(findings).to_contain_text(re.compile("Nothing was verified.*cancelled", re.S))
            press(page, "Check again")
            expect(page.get_by_role("status")).to_contain_text("Checking a.zip")
            (folder / "slow.pub").unlink()
            os.close(held)
            expect(findings).to_contain_text("Error")

            assert page.goto(f"{address}seals/old").status == 404
            expect(page.locator(".wb-empty")).to_contain_text("There is no page at this address")
            press(page, "Seal", "link")
            expect(page.get_by_label("The fingerprint")).to_be_visible()
            page.wait_for_function("window.did_handshake")
        expect(page.get_by_text("The workbench has stopped")).to_be_visible()
        expect(page.get_by_text("Start the workbench again")).to_be_visible()
