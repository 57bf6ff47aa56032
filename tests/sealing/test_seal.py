import re
import shutil
from pathlib import Path

import pytest
from forging import replacing, rewrite
from places import CAPESIZE, CASES, CONTAINER, EXAMPLES

from ruleengine.sealing import archive


@pytest.mark.slow
def test_the_same_inputs_give_the_same_bytes_from_any_folder(cli, sealed):
    shutil.copy(CAPESIZE, ".")
    cli("seal", "csr-bc", CAPESIZE.name, "-o", "again.zip", "--depth", 1)
    assert Path("again.zip").read_bytes() == sealed[0].read_bytes()
    said = cli("verify", "again.zip", "--strict", "--fingerprint", sealed[1]).stdout
    assert "the shipped edition csr-bc@rcn3" in said and "30 cases recomputed" in said


@pytest.mark.slow
@pytest.mark.parametrize("mend", [False, True])
@pytest.mark.parametrize(
    ("name", "old", "new", "finding"),
    [
        ("inputs/capesize.csv", b",355,24,", b",355,26,", "H6-HK, damage: sealed"),
        ("inputs/capesize.csv", b"mid-hold", b"aft hold", "H6-HK, location"),
        ("results.csv", b",fail,", b",pass,", "verdict: sealed pass, recomputed fail"),
        ("results.csv", b"H6-HK,1.09", b"H6-HK,1.08", "H6-HK, damage"),
        ("report.html", b"4 fail", b"0 fail", "not what these rules and inputs give"),
        (
            "rules/2-rcn3/grinding.yaml",
            b"1.15]",
            b"1.05]",
            "DIFFERS from the shipped csr-bc@rcn3: notch_factor",
        ),
    ],
)
def test_edits_are_caught_even_with_mended_digests(cli, sealed, name, old, new, finding, mend):
    said = cli("verify", rewrite(sealed[0], replacing(name, old, new), mend=mend), status=1).stdout
    assert finding in said and "NOT VERIFIED" in said
    assert (f"{name} was changed" in said) != mend


@pytest.mark.slow
def test_a_harmless_edit_or_a_disowned_report_is_plainly_another_seal(cli, sealed):
    path = rewrite(
        sealed[0],
        replacing("rules/2-rcn3/grinding.yaml", b"inputs:", b"# a comment\ninputs:"),
        mend=True,
    )
    assert "the shipped edition" in cli("verify", path).stdout
    assert "ANOTHER SEAL" in cli("verify", path, "--fingerprint", sealed[1], status=1).stdout
    path = rewrite(sealed[0], replacing("manifest.json", b'"build": "', b'"build": "x'))
    assert "NOT CHECKED" in cli("verify", path, "--strict", status=1).stdout


@pytest.mark.slow
def test_verify_needs_nothing_but_the_zip(cli, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES / "springing", "ship")
    cli("amend", "abs-fatigue", "draft", "wastage_factor")
    clause = Path("draft/wastage_factor.yaml")
    clause.write_text(clause.read_text().replace("1.05", "1.1"))
    cli(
        "seal",
        "abs-fatigue+draft",
        CONTAINER,
        "--from",
        "abs-springing",
        "ship/ship.yaml",
        "--set",
        "whipping_factor=1.1",
        "--depth",
        0,
        "-o",
        "s.zip",
    )
    shutil.rmtree("ship")
    shutil.rmtree("draft")
    monkeypatch.setenv("RULEENGINE_CACHE", str(tmp_path / "cache"))
    said = cli("verify", "s.zip").stdout
    assert "DIFFERS from the shipped abs-fatigue@2017: wastage_factor" in said
    assert "the shipped edition abs-springing@2017" in said and not (tmp_path / "cache").exists()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda entries: entries.update({"../x": b""}), "leaves its folder"),
        (lambda entries: entries.update({"C:\\x": b""}), "leaves its folder"),
        (lambda entries: entries.update({"zeros": bytes(3_000_000)}), "the limit is 2 MB"),
        (lambda entries: entries.pop("manifest.json"), "not a sealed submission"),
        (replacing("manifest.json", b'"format": 1', b'"format": 2'), "format 2"),
        (
            replacing("manifest.json", b'"want": null', b'"want": 7'),
            "malformed at $.calculation.want",
        ),
        (replacing("manifest.json", b"{", b"["), "cannot be read"),
    ],
)
def test_refusals(cli, sealed, monkeypatch, change, cause):
    monkeypatch.setattr(archive, "MAX_UNPACKED", 2_000_000)
    assert cause in cli("verify", rewrite(sealed[0], change), status=2).stderr


def test_a_truncated_zip_is_refused(cli, sealed):
    Path("cut.zip").write_bytes(sealed[0].read_bytes()[:-500])
    assert "truncated" in cli("verify", "cut.zip", status=2).stderr


@pytest.mark.slow
@pytest.mark.parametrize("name", ["format-1-csr.zip", "format-1-abs.zip"])
def test_a_seal_of_the_first_format_still_verifies(cli, name):
    """These files stand for submissions in the field. They are never to be made anew."""
    said = cli("verify", CASES / "sealed" / name).stdout
    assert "recomputed, equal within" in said and "FAILED" not in said
    assert "these agree with the recomputation: its ids and verdicts" in said
    assert "as shipped with 0.1.0" in said and "DIFFERS" not in said
    moved = "With today's rules, 5 cases moved" in said and "the case that takes it" in said
    assert moved if "abs" in name else "Today's rules give the same results" in said


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(CASES.glob("sealed/0.2.0-*.zip")), ids=lambda p: p.stem)
def test_a_seal_of_each_kind_of_the_second_release_still_verifies(cli, path):
    is_checked = "signed" in path.name and shutil.which("ssh-keygen")
    signer = ["--signer", path.with_name("0.2.0-signer.pub")] if is_checked else []
    said = " ".join(cli("verify", path, *signer).stdout.split())
    assert "recomputed, equal within" in said and "these agree with the recomputation" in said
    assert "FAILED" not in said and "moved" not in said and "worded otherwise" not in said
    if "amended" in path.name:
        assert re.search(r"DIFFERS from [^:]*: coating_factor \(.*?\) changed", said)
        assert said.count(") changed") == 1
    else:
        assert "DIFFER" not in said


def test_a_fingerprint_is_taken_with_the_words_around_it_but_not_in_part(cli, small):
    printed = cli(*small).stdout
    cli("verify", "small.zip", "--fingerprint", printed.upper())
    said = cli("verify", "small.zip", "--fingerprint", printed.split()[-1][:-1], status=1).stdout
    assert "not a whole fingerprint" in said
    assert "once it is unpacked" in cli("verify", ".", status=2).stderr
