import io
import shutil

import numpy as np
import pytest
from places import CASES, ROOT
from plates import ROOT_TOE, square

from ruleengine import InputError
from ruleengine.models.batches import turned
from ruleengine.models.model import open_model
from ruleengine.models.nastran.deck import read_deck
from ruleengine.models.nastran.f06 import read_f06
from ruleengine.models.nastran.op2 import read_op2
from ruleengine.models.stress_table import ModelFile
from ruleengine.models.stresses import Stresses
from ruleengine.sheets.files import Files

PATCH, STRIP = ROOT / "tests/models/patch", CASES / "model"
DECK = """BEGIN BULK
GRID,1,,0.,0.,0.
GRID,2,,10.,0.,0.
GRID,3,,10.,10.,0.
GRID,4,,0.,10.,0.
PSHELL,1,1,2.
CQUAD8,5,1,1,2,3,4
,,,,,,,90.
CTRIA3,6,1,1,2,3
CROD,7,1,1,2
CROD,8,1,2,3
ENDDATA
"""
REST = "   10.0000   1.000000E+00   1.000000E+00   1.000000E+00"


def page(subcase, title, *rows, label="A LABEL"):
    return [
        f"1    {'A TITLE':70}JUNE  16, 2016  NX NASTRAN   PAGE     7",
        "",
        f"0     {label:103}SUBCASE {subcase}",
        f"{'':25}{' '.join(title.replace(' ', '_')).replace('_', ' ')}",
        *rows,
    ]


LISTING = [
    *page(1, "STRAINS IN TRIANGULAR ELEMENTS (TRIA3)"),
    f"0       6   -1.000000E+00   9.000000E-04  9.000000E-04  9.000000E-04{REST}",
    *page(1, "STRESSES IN QUADRILATERAL ELEMENTS (QUAD8)"),
    "    ELEMENT              FIBER            STRESSES IN MATERIAL COORD SYSTEM",
    f"0         5    CEN/8  -1.000000E+00   1.000000E+01  2.000000E+01  3.000000E+00{REST}",
    f"                       1.000000E+00   4.000000E+01  5.000000E+01 -6.000000E+00{REST}",
    f"                   1  -1.000000E+00   9.900000E+01  9.900000E+01  9.900000E+01{REST}",
    f"                       1.000000E+00   9.900000E+01  9.900000E+01  9.900000E+01{REST}",
    *page(1, "STRESSES IN TRIANGULAR ELEMENTS (TRIA3)"),
    "  ELEMENT      FIBER               STRESSES IN ELEMENT COORD SYSTEM",
    f"0       6   -1.000000E+00      1.000000E+00  -2.000000E+00   3.000000-101{REST}",
    *page(1, "STRESSES IN TRIANGULAR ELEMENTS (TRIA3)"),
    f"             1.000000E+00      4.000000E+00   0.0            6.000000E+00{REST}",
    *page(1, "STRESSES IN ROD ELEMENTS (CROD)"),
    "            7    2.500000E+01   1.2E+00    1.691971E+02            8   -3.500000E+01  0.0",
    *page(1, "STRESSES IN BAR ELEMENTS (CBAR)"),
    "1                                        * * * END OF JOB * * *",
]


def read(folder, *names):
    model = open_model([ModelFile(name) for name in names], "MPa", Files(), folder)
    stresses = model.stresses(model.mesh.elements)
    return model, np.array([stresses.read(subcase) for subcase in stresses.labels])


@pytest.mark.parametrize("results", ["patch.op2", "patch.f06"])
def test_a_uniform_stress_comes_out_of_skew_and_flipped_elements(results):
    model, values = read(PATCH, "patch.bdf", results)
    mesh = model.mesh
    x, y = mesh.x_axes[:5], np.cross(mesh.normals[:5], mesh.x_axes[:5])
    along_x = turned(values[0, :5], np.arctan2(y[:, :1], x[:, :1]))
    np.testing.assert_allclose(along_x, np.tile([100, 0, 0], (5, 2, 1)), atol=1e-3)
    np.testing.assert_allclose(values[0, 5:, :, 0], 100, atol=1e-3)


@pytest.mark.parametrize(("folder", "name"), [(PATCH, "patch"), (STRIP, "strip")])
def test_a_listing_gives_what_the_binary_file_gives(folder, name):
    binary, printed = (read(folder, f"{name}.bdf", f"{name}.{end}")[1] for end in ("op2", "f06"))
    np.testing.assert_allclose(printed, binary, rtol=1e-5, atol=1e-30)


@pytest.mark.parametrize("options", [{"word": 4}, {"order": ">"}, {"word": 4, "longest": 7}])
def test_word_sizes_byte_orders_and_split_records_give_the_same(tmp_path, options):
    found = []
    for own in ({}, options):
        square().write(tmp_path, [ROOT_TOE], **own)
        model, values = read(tmp_path, "m.bdf", "m.op2")
        found.append(values)
    np.testing.assert_allclose(*found, rtol=1e-6, atol=1e-6)
    assert next(iter(model.last_read.labels.values())) == ("homogeneous H1",)


def test_the_layout_of_msc_and_nx(tmp_path):
    (tmp_path / "d.bdf").write_text(DECK)
    (tmp_path / "r.f06").write_bytes("\r\n".join(LISTING).encode())
    model, [values] = read(tmp_path, "d.bdf", "r.f06")
    rods = [[[stress, 0, 0]] * 2 for stress in (25, -35)]
    expected = [[[20, 10, -3], [50, 40, 6]], [[1, -2, 0], [4, 0, 6]], *rods]
    np.testing.assert_allclose(values, expected, atol=1e-12)
    assert model.accounts[1].assumed == ("passed over: stresses of CBAR",)
    assert next(iter(model.last_read.labels.values())) == ("A LABEL", "A TITLE")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("END OF JOB", "", "cut short"),
        ("  -2.000000E+00", "  *************", r"r.f06:\d+: this line of stresses.* is damaged"),
        ("1      ", " *** USER FATAL MESSAGE 9050 ", "the solver did not finish"),
        ("0       6   -1", "0       9   -1", "do not belong to d.bdf: the deck has no CTRIA3 9"),
        ("  7    2.5", "  6    2.5", "element 6 is a CROD here, and a CTRIA3 there"),
        ("CEN/8  -1.0", "CEN/8  -2.0", "element 5 is 3 thick here, and 2 there"),
        ("  8   -3.5", "  7   -3.5", "element 7 has several stresses in subcase 1"),
        ("SUBCASE 1\n", "SUBCASE 1\n      EIGENVALUE =  1.0E+00\n", "no static stresses"),
    ],
)
def test_a_listing_that_cannot_be_trusted_is_refused(tmp_path, old, new, cause):
    (tmp_path / "d.bdf").write_text(DECK)
    (tmp_path / "r.f06").write_text("\n".join(LISTING).replace(old, new))
    with pytest.raises(InputError, match=cause):
        read(tmp_path, "d.bdf", "r.f06")


def test_a_binary_file_that_is_cut_anywhere_is_refused(tmp_path):
    shutil.copy(PATCH / "patch.bdf", tmp_path)
    whole = (PATCH / "patch.op2").read_bytes()
    for length in (*range(4, len(whole), 397), len(whole) - 12, len(whole) - 1):
        (tmp_path / "r.op2").write_bytes(whole[:length])
        with pytest.raises(InputError, match=f"cut short: it ends after {length:,} bytes"):
            read(tmp_path, "patch.bdf", "r.op2")


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        (["patch.bdf"], "it has no results"),
        (["patch.op2"], "it needs its deck"),
        (["patch.bdf", "../hole/hole.bdf", "patch.op2"], "a second deck"),
        (["patch.bdf", "../hole/hole.op2"], "do not belong to patch.bdf"),
    ],
)
def test_files_that_make_no_model_are_refused(names, cause):
    with pytest.raises(InputError, match=cause):
        read(PATCH, *names)


def damaged(content, random):
    content = bytearray(content)
    for _ in range(random.integers(1, 4)):
        at, size = random.integers(len(content)), random.choice([1, 1, 4, 8, 60])
        other = random.integers(len(content))
        fillings = [
            b"",
            random.bytes(size),
            content[other : other + size],
            b"9" * size,
            b"\xff" * size,
        ]
        fillings.append(bytes(random.choice(list(b",*+-.\n\t $=E0"), size).tolist()))
        content[at : at + size * random.integers(2)] = fillings[random.integers(len(fillings))]
    return bytes(content)


def refusals_among(count, whole, read_it):
    random, refused = np.random.default_rng(1), 0
    for _ in range(count):
        try:
            read_it(damaged(whole, random))
        except InputError:
            refused += 1
    return refused


@pytest.mark.slow
def test_damaged_decks_are_read_or_refused_and_never_crash():
    more = b"CORD2C,5,,0.,0.,5.,0.,0.,9.\n+,1.,0.,5.\nGRID*,19,5,2.,3.\n*,1.\n"
    more += b"CQUAD8,9,1,1,3,9,7,2\nENDDATA"
    whole = (PATCH / "patch.bdf").read_bytes().replace(b"ENDDATA", more)
    assert 0 < refusals_among(120, whole, lambda content: read_deck("d", content, None)) < 120


@pytest.mark.parametrize(("name", "reader"), [("patch.op2", read_op2), ("patch.f06", read_f06)])
def test_damaged_results_are_read_or_refused_and_never_crash(name, reader):
    mesh = read_deck("d", (PATCH / "patch.bdf").read_bytes(), None).mesh

    def read_it(content):
        stresses = Stresses(mesh.elements, mesh)
        for batch in reader(name, io.BytesIO(content), set()):
            stresses.add(batch, name)

    assert 0 < refusals_among(400, (PATCH / name).read_bytes(), read_it) < 400
