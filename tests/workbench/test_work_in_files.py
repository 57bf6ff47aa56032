"""All that a user says of a calculation is in a case file, which the commands run alike."""

import os
import shutil
import subprocess
from pathlib import Path

import polars as pl
import pytest
from gestures import cell, choose, download, drop, press, settled, type_in
from places import CAPESIZE, CONTAINER, ROOT, SPRINGING
from playwright.sync_api import expect

import ruleengine
from ruleengine.workbench.case_file import CaseFile
from ruleengine.workbench.cases.arrivals import Before, arrival

TABLE = pl.read_csv(CAPESIZE, comment_prefix="#", infer_schema=False)
EDITIONS = ["abs-fatigue@2017", "csr-bc@rcn3"]


@pytest.mark.slow
def test_choices_outlast_a_corrected_sheet_a_reload_and_the_program(tab, folder, tmp_path):
    page = tab()
    summary, notes = page.locator(".wb-summary"), page.locator(".wb-notes")
    expect(summary).to_contain_text("under csr-bc@rcn3")
    assert list(folder.glob("*.yaml")) == []
    press(page, "How it was read", "tab")
    type_in(page, "Contract date", "2001-01-01")
    expect(page.locator(".wb-marked")).to_contain_text("no edition was in force")
    type_in(page, "Contract date", "2007-01-01")
    expect(summary).to_contain_text("under csr-bc@2006")

    own = TABLE.rename({"ground": "Schliff", "thickness [mm]": "thickness"})
    own.write_csv(sheet := tmp_path / "ship.csv")
    drop(page, sheet)
    expect(page.locator(".wb-marked")).to_contain_text("Schliff")
    expect(page.get_by_label("Contract date")).to_have_value("2007-01-01")
    choose(page, "Rules", "csr-bc@rcn3")
    expect(summary).to_contain_text("under csr-bc@rcn3")
    settled(page)
    page.get_by_label("Schliff", exact=True).fill("ground")
    press(page, "ground", "option")
    expect(notes).to_contain_text("Schliff is read as ground")
    settled(page)
    type_in(page, "Unit of thickness", "cm")
    expect(notes).to_contain_text("thickness is read as thickness [cm]")
    settled(page)
    page.get_by_label("Change another column").fill("boxing")
    press(page, "boxing_weld", "option")
    page.get_by_label("boxing_weld", exact=True).fill("ignore")
    press(page, "ignore", "option")
    expect(notes).to_contain_text("boxing_weld is ignored")
    settled(page)
    page.get_by_label("Input to set").fill("length")
    press(page, "length", "option")
    type_in(page, "With its unit", "190")
    expect(page.locator(".wb-set")).to_contain_text("type the unit too")
    type_in(page, "With its unit", "190 m")
    expect(notes).to_contain_text("length = 190 m for all cases")

    choose(page, "Rules", "csr-bc@2006")
    expect(summary).to_contain_text("not an input of csr-bc@2006")
    own.head(7).write_csv(sheet)
    drop(page, sheet)
    expect(notes).to_contain_text("taken over from uploads/ship.csv")
    press(page, "Results", "tab")
    expect(summary).to_contain_text("7 cases under csr-bc@2006")
    cell(page, 1, 0).click()
    expect(page.locator(".wb-case-verdict")).to_contain_text("H6-HQ")
    second = tab(page.url.partition("/")[2].split("/", 3)[3])
    plain = TABLE.head(7).drop("boxing_weld").rename({"thickness [mm]": "thickness [cm]"})
    damage = ruleengine.load("csr-bc@2006").evaluate(plain, set={"length": "190 m"})["damage"]
    expect(second.locator(".wb-case-verdict")).to_contain_text(f"utilisation {damage[1]:.4g}")
    saved = ruleengine.load(folder / "uploads/2/ship.csv.yaml").evaluate()
    assert saved["damage"].tolist() == damage.tolist()
    choose(second, "Rules", "csr-bc@rcn3")
    expect(page.locator(".wb-case-verdict")).to_contain_text("H6-HQ csr-bc@rcn3")
    second.close()

    choose(page, "Cases", "capesize.csv")
    expect(summary).to_contain_text("30 cases under csr-bc@2006")
    page.go_back()
    expect(page.locator(".wb-case-verdict")).to_contain_text("H6-HQ csr-bc@rcn3")
    (tmp_path / "letter.pdf").write_text("%PDF")
    drop(page, tmp_path / "letter.pdf")
    expect(page.locator(".wb-failure")).to_contain_text("does not read letter.pdf")
    expect(summary).to_have_count(0)
    page.goto(page.url.partition("?")[0] + "?file=../ship.csv")
    expect(page.locator(".wb-failure")).to_contain_text("outside the workbench's folder")


@pytest.mark.slow
def test_downloads_all_arrive_with_their_own_project_and_a_signature(tab, folder, tmp_path):
    if not shutil.which("ssh-keygen"):
        pytest.skip("there is no ssh-keygen")
    subprocess.run(["ssh-keygen", "-qt", "ed25519", "-N", "", "-f", folder / "yard"], check=True)
    TABLE.head(2).write_csv(folder / CAPESIZE.name)
    TABLE.head(3).write_csv(folder / "second.csv")
    page, arrived = tab(), []
    page.on("download", lambda one: arrived.append(one))
    press(page, "Download")
    page.get_by_label("Hull").fill("S-12")
    choose(page, "Sign the seal with the key", "yard")
    for kind in ("Report as a page", "Live workbook", "Seal"):
        page.get_by_role("dialog").get_by_role("button", name=kind).click()
    expect(page.locator(".wb-download")).to_contain_text("capesize-seal.zip is among")
    press(page, "Close")
    assert "hull: S-12" in (folder / "capesize.csv.yaml").read_text()

    choose(page, "Cases", "second.csv")
    expect(page.locator(".wb-summary")).to_contain_text("3 cases")
    press(page, "Download")
    assert "S-12" not in download(page, "Report as a page", tmp_path).read_text("utf-8")
    names = [one.suggested_filename.removeprefix("capesize-") for one in arrived[:3]]
    assert names == ["report.html", "workbook.xlsx", "seal.zip"]
    assert "S-12" in arrived[0].path().read_text("utf-8")
    arrived[2].save_as(seal := tmp_path / "seal.zip")
    assert ruleengine.verify(seal, signer=folder / "yard.pub").verdict == "verified"


@pytest.mark.slow
def test_records_and_a_preceding_calculation(tab, folder):
    shutil.copytree(ROOT / "examples/monitoring", folder / "gauges")
    page = tab("?file=gauges/platform.yaml")
    life = ruleengine.load(folder / "gauges/platform.yaml").evaluate()["remaining_life"][0]
    expect(page.locator(".wb-plots")).to_contain_text(f"Remaining life [year]{life:.4g}")
    expect(page.locator(".wb-plots svg").first).to_contain_text("2025-06")
    (folder / "gauges/logs/2025-06-15-1200.csv").unlink()
    expect(page.locator(".wb-plots svg").first).not_to_contain_text("2025-06")

    shutil.copytree(SPRINGING.parent, folder / "springing")
    shutil.copy(CONTAINER, folder)
    page = tab(f"?file={CONTAINER.name}&case=midship-deck")
    press(page, "How it was read", "tab")
    choose(page, "Its rules", "abs-springing@2017")
    choose(page, "Its file", "springing/ship.yaml")
    expect(page.locator(".wb-notes")).to_contain_text("inputs are taken from springing/ship.yaml")
    settled(page)
    press(page, "Results", "tab")
    page.get_by_label("Input", exact=True).fill("springing_factor")
    press(page, "springing_factor", "option")
    type_in(page, "Value", "1")
    used = ruleengine.load("abs-fatigue").evaluate(CONTAINER, set={"springing_factor": 1})
    expect(page.locator(".wb-case-verdict")).to_contain_text(f"{used['utilisation'][0]:.4g}")
    assert (folder / CONTAINER.name).read_bytes() == CONTAINER.read_bytes()


@pytest.mark.slow
def test_long_work_is_shown_and_can_be_cancelled(tab, folder):
    if not hasattr(os, "mkfifo"):
        pytest.skip("a pipe is the work that lasts until the test ends it")
    os.mkfifo(folder / "endless.yaml")
    page = tab("?file=capesize.csv")
    expect(page.locator(".wb-summary")).to_contain_text("30 cases")
    try:
        choose(page, "Cases", "endless.yaml")
        page.locator(".wb-task", has_text="Computing").get_by_role("button").click()
        expect(page.locator(".wb-failure")).to_contain_text("cancelled")
        choose(page, "Cases", "capesize.csv")
        expect(page.locator(".wb-summary")).to_contain_text("30 cases")
    finally:
        os.close(os.open(folder / "endless.yaml", os.O_RDWR | os.O_NONBLOCK))


@pytest.fixture
def entered(folder, monkeypatch):
    monkeypatch.chdir(folder)
    Path("uploads/2").mkdir(parents=True)


@pytest.mark.usefixtures("entered")
def test_paths_in_a_case_file_start_from_its_own_folder():
    ruleengine.load("csr-bc").amend("mine", "coating_factor")
    for path in ("uploads/ship.csv", "uploads/2/ship.csv"):
        shutil.copy(CAPESIZE, path)
    first = CaseFile("uploads/ship.csv")
    earlier = first.naming_preceding("csr-bc", "capesize.csv")
    first.save({"rules": first.naming_rules("./mine"), "from": earlier})
    arrival(["uploads/2/ship.csv"], Before(None, [], "", ""), EDITIONS)
    second = CaseFile("uploads/2/ship.csv")
    assert (second.text("rules"), second.rules) == ("../../mine", "./mine")
    assert second.preceding == ("csr-bc", "capesize.csv") and second.table == {"file": "ship.csv"}
    Path("capesize.csv.yaml").write_text("rules: csr-bc\ncases: uploads/ship.csv\n")
    with pytest.raises(ruleengine.InputError, match="is not the case file of capesize"):
        CaseFile("capesize.csv")


@pytest.mark.usefixtures("entered")
@pytest.mark.parametrize("rules", ["csr-bc+mine", "csr-bc+../uploads/mine", "mine", "./mine"])
def test_rules_with_an_amendment_stay_the_same_rules_from_any_folder(rules):
    ruleengine.load("csr-bc").amend("uploads/mine", "coating_factor")
    Path("uploads/a.yaml").write_text(f"rules: {rules}\ncases: ../capesize.csv\n")
    shown, digest = CaseFile("uploads/a.yaml").rules, ruleengine.load("uploads/a.yaml").digest
    assert ruleengine.load(shown).digest == digest
    for file in ("capesize.csv", "uploads/a.yaml"):
        (own := CaseFile(file)).save({"rules": own.naming_rules(shown)})
        assert ruleengine.load(own.path).digest == digest


@pytest.mark.usefixtures("entered")
def test_what_is_dropped_later_is_not_taken_for_other_cases():
    Path("a.yaml").write_text("# Ours\nrules: csr-bc\ncases: capesize.csv\n")
    Path("data").mkdir()
    for path in ("uploads/capesize.csv", "data/x.csv", "uploads/x.csv"):
        shutil.copy(CAPESIZE, path)
    before = Before(CaseFile("a.yaml"), [Path("capesize.csv"), Path("data/x.csv")], "", "")
    assert arrival(["data/x.csv"], before, EDITIONS).file == "a.yaml"
    with pytest.raises(ruleengine.InputError, match=r"a\.yaml still names data/x\.csv"):
        arrival(["uploads/x.csv"], before, EDITIONS)
    assert arrival(["uploads/capesize.csv"], before, EDITIONS).file == "a.yaml"
    assert Path("a.yaml").read_text() == "# Ours\nrules: csr-bc\ncases: uploads/capesize.csv\n"

    shutil.copy("a.yaml", "uploads/b.yaml")
    both = arrival(["uploads/capesize.csv", "a.yaml", "uploads/b.yaml"], before, EDITIONS)
    assert (both.file, both.other) == ("a.yaml", "uploads/b.yaml")


@pytest.mark.usefixtures("entered")
def test_a_corrected_sheet_takes_the_choices_of_the_file_that_is_open():
    for ship in ("a", "b", "uploads", "uploads/2"):
        Path(ship).mkdir(exist_ok=True)
        shutil.copy(CAPESIZE, f"{ship}/s.csv")
    for ship in ("a", "b", "uploads/2"):
        CaseFile(f"{ship}/s.csv").save({"rules": "csr-bc", "project": {"hull": ship}})
    none = arrival(["uploads/s.csv"], Before(None, [], "", ""), EDITIONS)
    assert "several files" in none.notes[0] and not Path("uploads/s.csv.yaml").exists()
    for dropped in ("uploads/s.csv", "uploads/2/s.csv"):
        arrival([dropped], Before(CaseFile("a/s.csv"), [], "", ""), EDITIONS)
        assert CaseFile(dropped).mapping("project") == {"hull": "a"}


@pytest.mark.usefixtures("entered")
def test_results_and_hot_spots_join_the_model_that_is_open():
    Path("hull.dat").write_text("CEND\nBEGIN BULK\nENDDATA\n")
    for path in ("hull.f06", "hull.op2", "uploads/hull.op2"):
        Path(path).touch()
    Path("uploads/list.csv").write_text("id,toe_node,toward_node\na,1,2\n")
    for dropped in (["hull.f06", "hull.op2"], ["uploads/hull.op2"], ["uploads/list.csv"]):
        assert (
            arrival(dropped, Before(CaseFile("hull.dat"), [], "", ""), EDITIONS).file == "hull.dat"
        )
    saved = CaseFile("hull.dat")
    assert saved.model_files == ["hull.dat", "uploads/hull.op2"]
    assert saved.table == {"file": "uploads/list.csv"}


@pytest.mark.slow
def test_a_column_of_dates_chooses_the_edition_and_an_unsaved_hull_stops_the_report(tab, folder):
    TABLE.with_columns(contract_date=pl.lit("2007-01-01")).write_csv(folder / CAPESIZE.name)
    own = '{"rules": "csr-bc", "cases": "capesize.csv", "project": {"Hull": "S-1"}}'
    (folder / "ship.json").write_text(own)
    page = tab("?file=capesize.csv")
    expect(page.locator(".wb-summary")).to_contain_text("under csr-bc@2006: 21 pass, 9 fail")
    type_in(page, "Contract date", "2012-01-01")
    expect(page.locator(".wb-notes")).to_contain_text("the table has its own contract dates")

    choose(page, "Cases", "ship.json")
    expect(page.locator(".wb-notes")).to_be_empty()
    press(page, "Download")
    expect(page.get_by_label("Hull")).to_have_value("S-1")
    page.get_by_label("Hull").fill("S-2")
    press(page, "Report as a page")
    expect(page.locator(".wb-download")).to_contain_text("ship.json: it is no YAML file of keys")
    assert (folder / "ship.json").read_text() == own
