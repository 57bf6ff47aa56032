import numpy as np
import pytest
from hulls import BOX, beam_text, box_panels, gdf, girder, offsets
from hypothesis import given, settings
from hypothesis import strategies as st
from places import CASES, SPRINGING

from ruleengine import InputError
from ruleengine.seakeeping import panels
from ruleengine.seakeeping.hydrostatics import Afloat, floated
from ruleengine.seakeeping.mesh_file import read_mesh


def mesh(folder, text, scale=1.0):
    (folder / "box.gdf").write_text(text)
    return read_mesh(folder / "box.gdf", "box.gdf", "", scale)


def volumes(wet):
    """By Gauss, along each axis. They agree only if the surface is closed."""
    points, areas = panels.quadrature(wet)
    return 2 * (points * areas).sum(axis=0)


def test_a_box_floats_as_the_textbook_says():
    afloat = floated(offsets(BOX), girder(beam_text(96, 96)), 5, 1000, "")
    assert (afloat.level, afloat.slope, afloat.lcb) == pytest.approx((6, 0, 50), abs=1e-6)
    assert afloat.metacentric_heights(5) == pytest.approx([3 + b**2 / 72 - 5 for b in (16, 100)])


def test_it_trims_until_g_stands_above_b(tmp_path):
    afloat = floated(mesh(tmp_path, gdf(box_panels())), girder(beam_text(104, 88)), 5, 1000, "")
    lcg, gml = 100 * (104 + 2 * 88) / (3 * 192), 3 + 100**2 / 72 - 5
    assert afloat.slope == pytest.approx((lcg - 50) / gml, rel=1e-4)
    assert afloat.draft(np.array(50)) == pytest.approx(6)


def test_masses_at_the_ends_hog_the_hull():
    ends = girder("x [m],mass [t/m],EI [GN*m^2]\n0,126,2000\n50,66,2000\n100,126,2000\n")
    afloat = floated(offsets(BOX), ends, 5, 1000, "")
    moments = afloat.still_water_moment(ends, 9.81, np.array([0, 50, 100.0]))
    peak = 9.81 * 30_000 * 50**2 / 6
    assert moments == pytest.approx([0, peak, 0], abs=1e-3 * peak)


@pytest.mark.parametrize("file", [SPRINGING.with_name("offsets.csv"), CASES / "hull/offsets.csv"])
@settings(max_examples=5)
@given(draft=st.floats(5, 18), slope=st.floats(-0.01, 0.01))
def test_the_mesh_is_closed_with_or_without_a_bulb_and_a_transom(file, draft, slope):
    hull = offsets(file.read_text())
    afloat = Afloat.at(hull.surface, draft - 150 * slope, slope)
    wet = hull.wetted(afloat.draft, 4)
    assert volumes(wet) == pytest.approx([afloat.volume] * 3, rel=0.015)
    assert np.ptp(volumes(wet)) < 1e-4 * afloat.volume and wet[:, :, 2].max() < 1e-9
    lid = -2 * panels.areas(panels.lid(wet, 4))[:, 2].sum()
    assert lid == pytest.approx(afloat.upward.sum(), rel=0.02)


@pytest.mark.parametrize(
    "make",
    [
        lambda half: gdf(half),
        lambda half: gdf(half[:, ::-1]),
        lambda half: gdf(half, is_half=False),
        lambda half: gdf(panels.mirrored(half), is_half=False),
        lambda half: gdf(box_panels(depth=5.95) - [0, 0, 5.95]),
    ],
    ids=["half", "inside out", "port side", "starboard side", "wetted part"],
)
def test_meshes_as_programs_write_them(tmp_path, make):
    hull = mesh(tmp_path, make(box_panels()))
    afloat = floated(hull, girder(beam_text(96, 96)), 5, 1000, "")
    assert volumes(hull.wetted(afloat.draft, None)) == pytest.approx([9600] * 3)


def test_a_hole_or_a_turned_panel_is_refused(tmp_path):
    half = box_panels()
    at = np.linalg.norm(half.mean(axis=1) - [50, 2, 0], axis=1).argmin()
    with pytest.raises(InputError, match=r"a hole near x = (48|50|52) m .* 6 m under water"):
        mesh(tmp_path, gdf(np.delete(half, at, axis=0))).wetted(lambda x: 6 + 0 * x, None)
    half[at] = half[at, ::-1].copy()
    with pytest.raises(InputError, match="face into the hull"):
        mesh(tmp_path, gdf(half)).wetted(lambda x: 6 + 0 * x, None)
