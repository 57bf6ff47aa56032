import io
import struct

import numpy as np
import pytest
from test_results import read, refusals_among

from benchmarks.nastran_files import op2_blocks
from ruleengine import InputError
from ruleengine.models.nastran.deck import read_deck
from ruleengine.models.nastran.op2 import read_op2
from ruleengine.models.nastran.solved_mesh import compare

DECK = """BEGIN BULK
CORD2C,5,,250000.,0.,0.,250000.,0.,1.
,250001.,0.,0.
GRID,1,,250000.1,0.,0.
GRID,2,,250020.1,0.,0.
GRID,3,5,28.3,45.1,0.
GRID,4,5,20.1,90.,0.
GRID,9,,0.,0.,7.
PSHELL,1,1,2.
CQUAD4,5,1,1,2,3,4
CTRIA3,6,1,1,2,3
ENDDATA
"""
NODES = [
    (1, 0, 250000.1, 0, 0),
    (2, 0, 250020.1, 0, 0),
    (3, 5, 28.3, 45.1, 0),
    (4, 5, 20.1, 90, 0),
    (9, 0, 0, 0, 7),
]
LAYOUTS = [
    {},
    {"order": ">", "spare": 1},
    {"word": 8, "real": "d"},
    {"real": "d", "longest": 7},
    {"real": "d", "order": ">"},
]


def solved(word=4, order="<", real="f", spare=0, nodes=NODES, **options):
    """The .op2 of the deck. Each shell has so many `spare` words more than in NX's files."""
    whole = "i" if word == 4 else "q"

    def words(*numbers):
        return struct.pack(f"{order}{len(numbers)}{whole}", *numbers)

    grids = (words(*n[:2]) + struct.pack(f"{order}3{real}", *n[2:]) + words(0, 0, 0) for n in nodes)
    tables = [
        ("GEOM1S", words(4501, 45, 1) + b"".join(grids)),
        ("GEOM2", words(2958, 51, 177, 5, 1, 1, 2, 3, 4, *[0] * (8 + spare))),
        ("GEOM2", words(5959, 59, 282, 6, 1, 1, 2, 3, *[0] * (8 + spare))),
    ]
    batch = 1, "", "CQUAD4", np.array([5]), np.array([2.0]), np.full((1, 2, 3), 70)
    return b"".join(op2_blocks([batch], word, order, tables=tables, **options))


def compared(folder, deck=DECK, **layout):
    (folder / "m.bdf").write_text(deck)
    (folder / "m.op2").write_bytes(solved(**layout))
    model, values = read(folder, "m.bdf", "m.op2")
    assert (values[0, 0] == 70).all()
    return [use.header for use in model.accounts[1].columns[1:]]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_deck_that_was_solved_is_taken(tmp_path, layout):
    assert compared(tmp_path, **layout) == ["corners of shells", "positions of nodes"]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("250020.1,0.", "250020.1,1.", r"node 2 is at \(250020.1, 0, 0\) here, and at .*, 1, 0\)"),
        ("20.1,90.", "22.1,90.", r"node 4 is at \(250000, 20.1, 0\) here, and at \(250000, 22.1"),
        ("1,2,3,4", "2,3,4,1", "element 5 has the corners 1, 2, 3, 4 here, and 2, 3, 4, 1 there"),
        ("6,1,1,2,3", "6,1,1,3,2", "element 6 has the corners 1, 2, 3 here, and 1, 3, 2 there"),
    ],
)
def test_a_deck_that_was_changed_since_is_refused(tmp_path, layout, old, new, cause):
    with pytest.raises(InputError, match=f"m.op2: the results do not belong to m.bdf: {cause}"):
        compared(tmp_path, DECK.replace(old, new), **layout)


def test_what_changes_no_stress_is_taken(tmp_path):
    """A node of no shell has moved, and a corner is given in another system."""
    assert compared(tmp_path, DECK.replace("0.,7.", "0.,8.").replace("5,20.1,90.", ",250000.,20.1"))


def test_records_of_an_unknown_layout_are_passed_over(tmp_path):
    deck = DECK.replace("1,2,3,4", "2,3,4,1").replace("20.1,90.", "22.1,90.")
    assert compared(tmp_path, deck, spare=14, nodes=NODES[::-1]) == []


def test_a_damaged_mesh_is_read_or_refused_and_never_crashes():
    deck = read_deck("d", DECK.encode(), None)

    def read_it(content):
        list(read_op2("r", io.BytesIO(content), set(), lambda words: compare("r", words, deck)))

    assert 0 < refusals_among(1000, solved(), read_it) < 1000
