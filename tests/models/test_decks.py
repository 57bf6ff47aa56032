import numpy as np
import pytest

from ruleengine import InputError
from ruleengine.models.mesh import Flaw
from ruleengine.models.model import open_model
from ruleengine.models.nastran.deck import read_deck
from ruleengine.models.stress_table import ModelFile
from ruleengine.sheets.files import Files

SQUARE = """GRID,1,,0.,0.,0.
GRID,2,,10.,0.,0.
GRID,3,,10.,10.,0.
GRID,4,,0.,10.,0.
PSHELL,7,1,2.5
"""


def deck(bulk, control=""):
    return read_deck("d.bdf", f"CEND\n{control}BEGIN BULK\n{bulk}\nENDDATA\n".encode(), None)


def shell(card, more=""):
    return deck(f"{SQUARE}{more}\n{card}").mesh


@pytest.mark.parametrize(
    "grid",
    [
        "GRID,9,,1.5-3,-2.,3.+2",
        "grid , 9 , 0 , .0015 , -2.0D0 , 3.E2 $ a note, with a comma",
        "GRID           9           1.5-3     -2.    3.+2",
        "GRID    9       0       1.5000-3-2.000003.000+02",
        "GRID\t9\t\t1.5-3\t-2.\t300.",
        f"GRID*   {9:16}{'':16}{'1.5D-3':>16}{'-2.':>16}+G\n*G      {'300.':>16}",
        "GRID*,9,,1.5E-3,-2.\n*,300.",
        f"GRID*   {9:<32}{'1.5D-3':16}-2.\r\n$ a note\r\n*       300.",
    ],
)
def test_every_field_format_gives_the_same_node(grid):
    mesh = shell("CQUAD4,1,7,1,2,3,4", grid)
    np.testing.assert_allclose(mesh.points[-1], [0.0015, -2, 300])


@pytest.mark.parametrize(
    ("cards", "point"),
    [
        ("CORD2R,5,,1.,2.,3.,2.,2.,3.\n,1.,3.,3.\nGRID,9,5,10.,20.,30.", [31, 12, 23]),
        ("CORD2C,5,,0.,0.,5.,0.,0.,9.\n+,1.,0.,5.\nGRID,9,5,2.,30.,1.", [3**0.5, 1, 6]),
        ("CORD2S,5,,0.,0.,0.,0.,0.,1.\n,1.\nGRID,9,5,2.,60.,90.", [0, 3**0.5, 1]),
        ("CORD1R,5,2,3,1\nGRID,9,5,1.,2.,3.", [9, 3, 2]),
        (
            "CORD2R,5,6,1.,90.,0.,1.,90.,1.\n,2.,90.,0.\nCORD2C,6,,0.,0.,0.,0.,0.,1.\n,1.\n"
            "GRID,9,5,1.,1.,0.",
            [-1, 2, 0],
        ),
    ],
)
def test_nodes_in_local_systems(cards, point):
    np.testing.assert_allclose(shell("CQUAD4,1,7,1,2,3,4", cards).points[-1], point, atol=1e-12)


def test_grdset_gives_the_system_of_nodes_that_name_none():
    mesh = shell("CQUAD4,1,7,1,2,3,4", "GRDSET,,5\nCORD2R,5,,0.,0.,7.,0.,0.,8.\n,1.,0.,7.")
    assert mesh.points[:, 2].tolist() == [7] * 4


@pytest.mark.parametrize(
    ("card", "thickness", "flaw"),
    [
        ("CQUAD4,1,7,1,2,3,4", 2.5, Flaw.NONE),
        ("CQUAD4,7,,1,2,3,4", 2.5, Flaw.NONE),
        ("CQUADR,1,7,1,2,3,4\n,,,4.,4.,4.,4.", 4, Flaw.NONE),
        ("CTRIA3,1,7,1,2,3\n,,1,2.,2.,2.", 5, Flaw.NONE),
        ("CQUAD8,1,7,1,2,3,4\n,,,3.,3.,3.,3.", 3, Flaw.NONE),
        ("CTRIA6,1,7,1,2,3\n,,,3.,3.,3.", 3, Flaw.NONE),
        ("CQUAD4,1,7,1,2,3,4\n,,,4.,4.,2.,2.", 3, Flaw.TAPERED),
        ("CQUAD4,1,8,1,2,3,4\nPCOMP,8\n,1,.2", np.nan, Flaw.COMPOSITE),
        ("CQUAD4,1,8,1,2,3,4", np.nan, Flaw.NO_THICKNESS),
        ("CQUAD4,1,8,1,2,3,4\nPSHELL,8,1,2.\n,-1.,0.", 2, Flaw.OTHER_FIBRES),
        ("CQUAD4,1,7,1,2,4,3", 2.5, Flaw.COLLAPSED),
        ("CQUAD8,1,7,1,2,5,3\nGRID,5,,20.,10.,0.", 2.5, Flaw.SKEWED),
    ],
)
def test_the_thickness_and_the_flaw_of_a_shell(card, thickness, flaw):
    mesh = shell(card)
    np.testing.assert_equal([mesh.thickness[0], mesh.flaws[0]], [thickness, flaw])


@pytest.mark.parametrize(
    ("card", "degrees"),
    [("CTRIA3,1,7,1,2,3,30.", 30), ("CQUAD4,1,7,2,3,4,1,0", -90), ("CTRIAR,1,7,3,1,2,0", 135)],
)
def test_the_material_axis_by_an_angle_or_a_system(card, degrees):
    assert np.degrees(shell(card).material_angles[0]) == pytest.approx(degrees)


def test_other_elements_are_counted_and_labels_are_read():
    found = deck(
        f"{SQUARE}CQUAD4,1,7,1,2,3,4\nCBAR,2,1,1,2\nCBAR,3,1,2,3\nCTETRA,4,1,1,2,3,4",
        "TITLE = all\nSUBCASE 3\n LABEL = ballast H1\nSUBCASE 4\n",
    )
    assert found.passed_over == {"CBAR": 2, "CTETRA": 1}
    assert found.labels == {"3": ("ballast H1",), "4": ()}


@pytest.mark.parametrize(
    ("cards", "cause"),
    [
        ("CQUAD4,1,7,1,2,3,5", "d.bdf:9: CQUAD4 1 has the node 5, which the deck lacks"),
        ("CQUAD4,1,7,1,2,3,4\nGRID,1,,0.,0.,1.", "GRID 1 has the number of another card"),
        ("CQUAD4,1,7,1,2,3,4\nCTRIA3,1,7,1,2,3", "two elements have the number 1"),
        ("CQUAD4,1,7,1,2,3,4\nGRID,9,,1.x,0.,0.", "GRID 9 needs a number in field 4 .* not `1.x`"),
        ("CQUAD4,1,7,1,2,3,4\nGRID,9,,nan,0.,0.", "GRID 9 needs a number"),
        ("CQUAD4,1,7,1,2,3,4\nGRID,9,3,1.,0.,0.", "GRID 9 is in the coordinate system 3"),
        ("CQUAD4,1,7,1,2,3,4\n=,*1,=", "copies by `=` are not read"),
        ("CQUAD4,1,7,1,2,3,4,,,+A\n+B,,,1.,1.,1.,1.", "`\\+B` does not follow its own card"),
        ("CQUAD4,1,7,1,2,3,4,,,,,1.,1.,1.,1.", "too many fields"),
        ("CQUAD4,1,7,1,2,3,4\nBEGIN SUPER=1", "parts of a model are not read"),
        ("CBAR,1,7,1,2", "none of the elements that are read"),
    ],
)
def test_a_deck_that_cannot_be_trusted_is_refused(cards, cause):
    with pytest.raises(InputError, match=cause):
        shell(cards)


def test_a_deck_without_its_end_is_refused():
    with pytest.raises(InputError, match="cut short"):
        read_deck("d.bdf", f"BEGIN BULK\n{SQUARE}CQUAD4,1,7,1,2,3,4".encode(), None)


def test_included_files_are_found_beside_the_file_that_names_them(tmp_path):
    (tmp_path / "fe/mesh").mkdir(parents=True)
    (tmp_path / "fe/d.bdf").write_text("BEGIN BULK\ninclude 'mesh\\\n   shells.dat'\nENDDATA\n")
    (tmp_path / "fe/mesh/shells.dat").write_text("CQUAD4,1,7,1,2,3,4\nINCLUDE 'nodes.dat'\n")
    (tmp_path / "fe/mesh/nodes.dat").write_text(SQUARE)
    (tmp_path / "r.f06").write_text("x")
    files, parts = Files(), [ModelFile("fe/d.bdf"), ModelFile("r.f06")]
    assert len(open_model(parts, "MPa", files, tmp_path).mesh.nodes) == 4
    assert files.unsealed == {"fe/d.bdf", "fe/mesh/shells.dat", "fe/mesh/nodes.dat", "r.f06"}
    for text, cause in [
        ("INCLUDE 'shells.dat'", "circle"),
        ("INCLUDE 'x'", "nodes.dat:1: .*no such"),
        ("INCLUDE '/solver/run/x.dat'", "put the file beside the deck"),
        (r"INCLUDE 'D:\run\x.dat'", "put the file beside the deck"),
    ]:
        (tmp_path / "fe/mesh/nodes.dat").write_text(text)
        with pytest.raises(InputError, match=cause):
            open_model(parts, "MPa", Files(), tmp_path)
