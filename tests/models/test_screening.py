from pathlib import Path

import meshio
import numpy as np
import polars as pl
import pytest
from places import CASES, EXAMPLES
from plates import ABS, ABS_LABELS, CSR, FACTORS, ROOT_TOE, Plates, square

import ruleengine
from ruleengine.cases import screening

STEPS = list(range(0, 620, 20))
SUMMITS = {(110, 110): 2.0, (490, 490): 1.5, (110, 490): 1.0}


def hills(point, subcase, side):
    """A stress at 30° to x, greater on the lower side, with three summits."""
    height = 1 + sum(h * np.exp(-np.hypot(*(point[:2] - at)) / 40) for at, h in SUMMITS.items())
    along = (50 - 10 * side) * height * FACTORS[subcase - 1, 0]
    return along * np.array([0.75, 0.25, 0.75**0.5 / 2])


@pytest.fixture(scope="module")
def hilly(tmp_path_factory):
    spots = [{"toe": (500, 480, 0), "toward": (600, 480, 0)}, {"toe_node": 99999}]
    plates = Plates(stress=hills).grid(STEPS, STEPS[:-2]).grid(STEPS, STEPS[-3:], triangles=True)
    return plates.write(tmp_path_factory.mktemp("hilly"), spots)


def test_each_shell_has_the_damage_of_its_own_stress_and_the_worst_is_first(hilly, monkeypatch):
    monkeypatch.setattr(screening, "_AT_A_TIME", 400)
    frame = ruleengine.load(hilly).screen().frame()
    assert frame.columns[:3] == ["element", "surface", "damage"]
    assert sorted(frame["element"]) == list(range(1, 961)) and set(frame["surface"]) == {"bottom"}
    assert frame["damage"].is_sorted(descending=True)
    some = frame.gather_every(37)
    points = some.select("x [mm]", "y [mm]").to_numpy()
    stresses = {
        f"stress.{label.replace(' ', '.')}": [hills(point, n, -1)[:2].sum() for point in points]
        for n, label in enumerate(Plates.labels, 1)
    }
    ship = dict(line.split(": ") for line in CSR.splitlines()[1:]) | {"thickness": 20}
    expected = ruleengine.load("csr-bc").evaluate(stresses, set=ship)["damage"]
    np.testing.assert_allclose(some["damage"], expected, rtol=1e-9)


def test_the_peaks_are_those_that_no_hot_spot_is_near(hilly):
    found = ruleengine.load(hilly).screen()
    assert found.peaks().select("x [mm]", "y [mm]").rows() == [(110, 110), (110, 490)]
    assert found.frame().drop_nulls("hot_spot").select("x [mm]", "hot_spot").rows() == [(490, "S1")]
    assert "id S2: m.bdf has no node 99999" in found.warnings[0].message
    assert "no verdict" in str(found)


def test_a_life_is_ranked_from_the_shortest(hilly):
    rules = ruleengine.load(hilly)
    assert rules.screen(want="fatigue_life")["element"][0] == rules.screen()["element"][0]


def test_the_abs_rules_screen_by_their_principal_range(tmp_path):
    plates = Plates(stress=hills, labels=ABS_LABELS).grid([100, 120], [100, 120])
    found = ruleengine.load(plates.write(tmp_path, [{}], ABS)).screen(want="hot_spot_stress [MPa]")
    stresses = np.array([hills(np.array([110, 110]), n, -1)[:2].sum() for n in range(1, 9)])
    assert found["hot_spot_stress"] == pytest.approx([np.abs(stresses[::2] - stresses[1::2]).max()])


def test_inputs_come_from_the_case_file_or_from_a_list_that_agrees(tmp_path):
    def screened(ship, *joints, **options):
        file = square().write(tmp_path, [ROOT_TOE | {"joint": joint} for joint in joints], ship)
        return ruleengine.load(file).screen(**options)

    without, fillet = CSR.replace("joint: fillet\n", ""), screened(CSR, "butt")["damage"]
    agreed = screened(without, "fillet", "fillet")
    assert (agreed["damage"] == fillet).all() and "joint is fillet" in agreed.assumed[-1]
    assert (screened(without, "butt", "fillet", set={"joint": "fillet"})["damage"] == fillet).all()
    with pytest.raises(ruleengine.InputError, match="no element can be screened: column joint"):
        screened(without, "butt", "fillet")


@pytest.mark.parametrize(
    "spots", ["[{rod: 1, joint: butt}, {rod: 2}]", "[{rod: 1, joint: butt, notch_factor: 3}]"]
)
def test_a_hot_spot_in_the_case_file_does_not_speak_for_every_element(tmp_path, spots):
    file = square().write(tmp_path, [ROOT_TOE])
    expected = ruleengine.load(file).screen()["damage"]
    file.write_text(file.read_text().replace("spots.csv", spots))
    assert (ruleengine.load(file).screen()["damage"] == expected).all()


def test_a_hot_spot_keeps_its_place_against_that_of_the_case_file(tmp_path):
    plates = Plates(stress=hills).grid(STEPS[:12], STEPS[:12])
    file = plates.write(tmp_path, [{"toe": (100, 100, 0)}], f"{CSR}toe_x: 5000\n")
    assert ruleengine.load(file).screen().frame()["hot_spot"][0] == "S1"


def test_a_thickness_for_all_elements_is_not_used_and_gets_a_warning(tmp_path):
    rules = ruleengine.load(square().write(tmp_path, [ROOT_TOE | {"thickness": 20}]))
    plain, thick = rules.screen(), rules.screen(set={"thickness": 60})
    assert (thick["damage"] == plain["damage"]).all() and not plain.warnings
    assert "`thickness` of --set is not used" in thick.warnings[0].message


def test_shells_that_cannot_be_screened_are_counted_and_no_list_is_needed(tmp_path):
    Plates().grid([0, 20, 40], [0, 20]).write(tmp_path, [{}])
    results = (tmp_path / "m.op2").read_bytes()
    file = Plates().grid([0, 20, 40, 60], [0, 20]).write(tmp_path, [{}])
    (tmp_path / "m.op2").write_bytes(results)
    (tmp_path / "m.bdf").write_text((tmp_path / "m.bdf").read_text().replace("PSHELL,1", "PCOMP,1"))
    file.write_text(file.read_text().replace("cases: spots.csv", ""))
    found = ruleengine.load(file).screen()
    assert found["element"].tolist() == [2]
    assert "it is composite" in str(found) and "do not give its stress" in str(found)


def test_the_command_writes_a_table_and_a_mesh_for_paraview(cli, hilly):
    cli("screen", hilly, "-o", "s.csv", "-o", "s.vtu")
    table, mesh = pl.read_csv("s.csv").sort("element"), meshio.read("s.vtu")
    assert {cells.type for cells in mesh.cells} == {"quad", "triangle"}
    data = {name: np.concatenate(parts) for name, parts in mesh.cell_data.items()}
    np.testing.assert_array_equal(data["element"], table["element"])
    np.testing.assert_array_equal([data["damage"], data["damage.bottom"]], [table["damage"]] * 2)
    centres = np.concatenate([mesh.points[cells.data].mean(1) for cells in mesh.cells])
    np.testing.assert_allclose(centres, table.select("^[xyz] .*$"))
    assert cli("screen", hilly, "--format", "csv").stdout == Path("s.csv").read_text("utf-8")


@pytest.mark.slow
def test_the_command_draws_the_model(cli):
    cli("screen", EXAMPLES / "knuckle/ship.yaml", "-o", "s.html", "-o", "s.png")
    assert "The peak at element 263" in Path("s.html").read_text("utf-8")
    assert Path("s.png").read_bytes().startswith(b"\x89PNG")


def test_what_cannot_be_screened_is_refused(cli):
    assert (
        "name no finite element model"
        in cli("screen", "csr-bc", EXAMPLES / "capesize.csv", status=2).stderr
    )
    said = cli("screen", "csr-bc", CASES / "model/ship.yaml", "-o", "s.txt", status=2).stderr
    assert ".vtu" in said


def test_a_screening_is_under_one_edition(tmp_path):
    spots = [ROOT_TOE | {"contract_date": day} for day in ("2007-01-01", "2010-01-01")]
    with pytest.raises(ruleengine.InputError, match="choose several editions"):
        ruleengine.load(square().write(tmp_path, spots)).screen()
