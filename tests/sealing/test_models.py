import hashlib
import json
import shutil
from pathlib import Path

import pytest
from forging import another_build, entries_of, replacing, rewrite
from places import CASES
from plates import ABS, ABS_LABELS, ROOT_TOE, Plates, run, square

import ruleengine
from ruleengine.models.extract import EXTRACT

pytestmark = pytest.mark.slow
HELD = f"inputs/{EXTRACT}"


@pytest.fixture(scope="module")
def strip(tmp_path_factory):
    path = tmp_path_factory.mktemp("strip") / "s.zip"
    ruleengine.load("csr-bc").evaluate(CASES / "model/ship.yaml").seal(path)
    return path


def test_a_seal_holds_the_digests_and_the_stresses_read_but_not_the_model(cli, strip):
    entries = entries_of(strip)
    assert sorted(n for n in entries if "inputs/" in n) == [
        "inputs/hot-spots.csv",
        "inputs/ship.yaml",
        HELD,
    ]
    held = json.loads(entries[HELD])
    digest = hashlib.sha256((CASES / "model/strip.op2").read_bytes()).hexdigest()
    assert held["sha256"]["strip.op2"] == digest and digest.encode() in entries["report.html"]
    assert held["elements"] == [1, 2, 3, 4] and len(held["subcases"]) == 32
    assert "NOT READ AGAIN" in cli("verify", strip).stdout
    cli("verify", strip, "--strict", status=1)


def test_the_report_starts_at_the_elements_and_another_build_can_check_it(cli, strip):
    page = entries_of(strip)["report.html"].decode()
    assert "in the elements 1 and 2, then 3 and 4" in page and "E2: elements 3 and 4, top" in page
    assert "The mesh, seen on its top" in page and "Stress normal to the weld" in page
    assert (
        "these agree with the recomputation" in cli("verify", rewrite(strip, another_build)).stdout
    )
    edit = replacing("report.html", "−27.3125".encode(), "−17.3125".encode())
    forged = rewrite(strip, edit, another_build, mend=True)
    assert "surface_stress" in cli("verify", forged, status=1).stdout


def test_given_the_files_or_their_folder_it_reads_them_again(cli, strip):
    shutil.copy(CASES / "model/strip.op2", "renamed.op2")
    for given in (
        [CASES / "model"],
        [CASES / "model/strip.op2"],
        [CASES / "model/strip.bdf", "renamed.op2"],
    ):
        options = [part for path in given for part in ("--model", path)]
        assert "were read again" in cli("verify", strip, "--strict", *options).stdout


def test_other_files_do_not_verify(cli, strip):
    shutil.copytree(CASES / "model", "other")
    Path("other/strip.bdf").write_text(Path("other/strip.bdf").read_text() + "$")
    assert (
        "is not the strip.bdf that was sealed"
        in cli("verify", strip, "--model", "other", status=1).stdout
    )
    assert (
        "is not among the files that were given"
        in cli("verify", strip, "--model", ".", status=1).stdout
    )


def test_stresses_that_were_eased_before_sealing_show_only_against_the_model(cli, monkeypatch):
    from ruleengine.models.stresses import Stresses

    with monkeypatch.context() as forger:
        read = Stresses.read
        forger.setattr(Stresses, "read", lambda *args: read(*args).clip(-50, 50))
        cli("seal", "csr-bc", CASES / "model/ship.yaml", "-o", "s.zip", "--depth", 0)
    cli("verify", "s.zip")
    said = cli("verify", "s.zip", "--model", CASES / "model", status=1).stdout
    assert "the seal is not what its files give: surface_stress" in said


@pytest.mark.parametrize(
    ("old", "new"),
    [(b'"corners":[[', b'"corners":[[9'), (b'"kinds"', b'"k"'), (b'"format":1', b'"format":2')],
)
def test_a_damaged_extract_fails_without_a_crash(cli, strip, old, new):
    assert (
        EXTRACT
        in cli("verify", rewrite(strip, replacing(HELD, old, new), mend=True), status=1).stdout
    )


def test_refused_hot_spots_rods_and_coordinates_replay_from_the_part_that_is_held(cli, tmp_path):
    plates = square(count=30)
    plates.labels, plates.rods = ABS_LABELS, [((0, -300, 0), (20, -300, 0))]
    spots = [
        {"toe": (300, 10, 0), "toward_node": (600, 0, 0)},
        {"toe": (300, 200, 90), "toward": (0, 0, 0)},
        {"toe_node": (580, 0, 0), "toward_node": (600, 0, 0)},
        {"rod": (9, -300, 0)},
        {"rod": 77},
    ]
    result = run(plates.write(tmp_path, spots, ABS))
    result.seal("s.zip")
    checked = ruleengine.verify("s.zip", model=tmp_path, strict=True)
    assert checked.ok and checked.result.frame().equals(result.frame())
    assert result["verdict"].tolist().count("error") == 3
    assert len(json.loads(entries_of("s.zip")[HELD])["mesh"]["elements"]) < 500


def test_a_revision_names_the_new_model_as_the_cause(cli, tmp_path):
    run(square().write(tmp_path, [ROOT_TOE])).seal("a.zip", depth=0)
    thicker = Plates().grid([0, 12, 24, 36, 48], [-12, 0, 12], 24.0)
    thicker.stress = lambda *where: 0.8 * square().stress(*where)
    spot = {"toe": (0, 0, 0), "toward": (1, 0, 0)}
    [row] = ruleengine.revisions("a.zip", thicker.write(tmp_path, [spot])).frame().to_dicts()
    effects = [value for name, value in row.items() if name.startswith("effect.")]
    assert sum(effects) == pytest.approx(row["new.damage"] - row["old.damage"])
    assert "thickness 20 → 24 mm" in row["changes"] and row["changes"].count("surface_stress") == 1
