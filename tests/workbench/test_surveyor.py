import shutil
import subprocess
import zipfile

import pytest
from gestures import cell, download, drop, press
from places import CAPESIZE
from playwright.sync_api import expect
from pypdf import PdfReader

import ruleengine

pytestmark = pytest.mark.slow


@pytest.mark.skipif(not shutil.which("ssh-keygen"), reason="there is no ssh-keygen on the PATH")
def test_the_surveyors_walk(tab, tmp_path):
    for key in ("yard", "other"):
        subprocess.run(
            ["ssh-keygen", "-q", "-ted25519", "-N", "", "-f", tmp_path / key], check=True
        )
    result = ruleengine.load("csr-bc").evaluate(CAPESIZE)
    fingerprint = result.seal(seal := tmp_path / "ship.zip", sign=tmp_path / "yard")
    with zipfile.ZipFile(seal) as true, zipfile.ZipFile(tmp_path / "forged.zip", "w") as forged:
        for name in true.namelist():
            forged.writestr(name, true.read(name).replace(b",fail", b",pass"))

    page = tab("seal")
    findings = page.locator(".wb-findings")
    drop(page, seal, tmp_path / "yard.pub")
    for said in (
        "uploads/ship.zip: verified",
        "which is that of yard.pub",
        "30 cases recomputed",
        fingerprint,
    ):
        expect(findings).to_contain_text(said)
    press(page, "Recomputed results", "tab")
    cell(page, 0, 3).click()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator(".wb-case-verdict")).to_contain_text("H6-HQ")
    expect(page.locator(".wb-sheet .wb-target")).to_contain_text(f"{result['damage'][1]:.6g}")
    assert "H6-HQ" in PdfReader(download(page, "Fresh report", tmp_path)).pages[0].extract_text()

    drop(page, tmp_path / "other.pub")
    expect(findings).to_contain_text("which is NOT that of other.pub")
    drop(page, tmp_path / "forged.zip", tmp_path / "yard.pub")
    expect(findings).to_contain_text("results.csv")
    expect(findings.locator(".is-error")).to_contain_text("NOT VERIFIED")
