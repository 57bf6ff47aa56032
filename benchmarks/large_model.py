"""A synthetic plate of 200,000 shells with made-up stresses, and 1,000 hot spots on it."""

import os
import subprocess
import sys
from itertools import product
from pathlib import Path

import numpy as np

from .fleet import CONDITIONS
from .nastran_files import op2_blocks

ALONG, ACROSS, THICKNESS = 500, 400, 20.0
LABELS = [f"{c} {wave}{side}" for c, wave, side in product(CONDITIONS, "HFRP", "12")]
SHIP = """rules: csr-bc
length: 281.5 m
ship_type: BC-A
member: primary
joint: fillet
space: ballast_tank
yield_stress: 355 MPa
model: {files: [plate.bdf, plate.op2], length_unit: mm, stress_unit: MPa}
cases: hot-spots.csv
"""
READ_BY_PYNASTRAN = """from pyNastran.bdf.bdf import read_bdf
from pyNastran.op2.op2 import read_op2
import sys
deck = read_bdf(sys.argv[1] + "/plate.bdf", xref=False, validate=False, debug=None)
results = read_op2(sys.argv[1] + "/plate.op2", debug=None)
assert len(deck.elements) == 200_000 and len(results.op2_results.stress.cquad4_stress) == 32"""


def node(i: int, j: int) -> int:
    return 1 + i * (ACROSS + 1) + j


def write_model(folder: Path, subcases: int = len(LABELS)) -> Path:
    """Gives the case file. Subcases beyond the 32 load cases are held, but not used."""
    lines = ["SOL 101", "CEND", "BEGIN BULK", "MAT1,1,206000.,,0.3", f"PSHELL,1,1,{THICKNESS},1,,1"]
    for i, j in product(range(ALONG + 1), range(ACROSS + 1)):
        point = i * THICKNESS, j * THICKNESS, 0.0
        lines.append(f"GRID    {node(i, j):8}{'':8}" + "".join(f"{x:8.1f}" for x in point))
    for number, (i, j) in enumerate(product(range(ALONG), range(ACROSS)), 1):
        corners = node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)
        lines.append(f"CQUAD4  {number:8}{1:8}" + "".join(f"{n:8}" for n in corners))
    (folder / "plate.bdf").write_text("\n".join([*lines, "ENDDATA\n"]))

    random, elements = np.random.default_rng(1), np.arange(1, ALONG * ACROSS + 1)
    i, j = np.divmod(elements - 1, ACROSS)
    shape = 1 + 0.5 * np.sin(i / 17) * np.cos(j / 23)
    batches = (
        (
            n,
            label,
            "CQUAD4",
            elements,
            THICKNESS,
            shape[:, None, None] * random.normal(0, 40, (2, 3)),
        )
        for n, label in enumerate([*LABELS, *["other"] * (subcases - len(LABELS))], 1)
    )
    with (folder / "plate.op2").open("wb") as stream:
        stream.writelines(op2_blocks(batches))

    toes = product(range(5, ALONG - 5, 12)[:40], range(5, ACROSS, 16))
    rows = [f"HS{n},{node(i, j)},{node(i + 1, j)}\n" for n, (i, j) in enumerate(toes, 1)]
    (folder / "hot-spots.csv").write_text("".join(["id,toe_node,toward_node\n", *rows]))
    (folder / "ship.yaml").write_text(SHIP)
    return folder / "ship.yaml"


def python_with_pynastran(folder: Path) -> str:
    """It needs an older numpy, and so an environment of its own. PYNASTRAN_PYTHON names one."""
    if python := os.environ.get("PYNASTRAN_PYTHON"):
        return python
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    python = str(folder / "venv" / "bin" / "python")
    subprocess.run([python, "-m", "pip", "install", "--quiet", "pyNastran==1.4.1"], check=True)
    return python
