"""The shells of a mesh with a value on each, as a .vtu file for ParaView."""

import base64
from collections.abc import Mapping
from xml.sax.saxutils import quoteattr

import numpy as np

from ..language.arrays import Array
from .mesh import NONE, Mesh

_TRIANGLE, _QUAD = 5, 9


def vtu_bytes(mesh: Mesh, values: Mapping[str, Array]) -> bytes:
    """Each of the `values` has one for every element. The first is shown when the file opens."""
    corners = mesh.corners[mesh.is_shell]
    counts = (corners != NONE).sum(1)
    cells = {
        "connectivity": corners[corners != NONE],
        "offsets": counts.cumsum(),
        "types": np.where(counts == 3, _TRIANGLE, _QUAD),
    }
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian"',
        ' header_type="UInt64"><UnstructuredGrid>',
        f'<Piece NumberOfPoints="{len(mesh.nodes)}" NumberOfCells="{len(corners)}">',
        f"<Points>{_array('points', mesh.points)}</Points>",
        f"<PointData>{_array('node', mesh.nodes)}</PointData>",
        "<Cells>",
        *(_array(name, own) for name, own in cells.items()),
        f"</Cells><CellData Scalars={quoteattr(next(iter(values)))}>",
        *(_array(name, own[mesh.is_shell]) for name, own in values.items()),
        "</CellData></Piece></UnstructuredGrid></VTKFile>\n",
    ]
    return "\n".join(lines).encode()


def _array(name: str, values: Array) -> str:
    kind, dtype = ("Float64", "<f8") if values.dtype.kind == "f" else ("Int32", "<i4")
    kind, dtype = ("UInt8", "u1") if name == "types" else (kind, dtype)
    data = values.astype(dtype).tobytes()
    text = base64.b64encode(len(data).to_bytes(8, "little") + data).decode()
    width = f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else ""
    head = f'<DataArray type="{kind}" Name={quoteattr(name)}{width} format="binary">'
    return f"{head}{text}</DataArray>"
