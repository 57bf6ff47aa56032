"""What a seal holds in place of a model: the mesh around its hot spots, and the stresses read."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..language.arrays import Array
from ..sheets.account import Account, account_from, plain_account
from ..sheets.extracts import extract_bytes, opened_extract
from .batches import ROD, StressBatch, Subcase
from .mesh import KINDS, NONE, OF_ELEMENTS, OF_NODES, Flaw, Mesh
from .model import Model
from .sketches import RINGS

EXTRACT = "what was read of the model.json"
_WHOLE = ("nodes", "solids", "elements", "kinds", "corners", "flaws")
_WIDTHS = {"points": 3, "corners": 4, "x_axes": 3, "normals": 3}


def extract_of(model: Model, digests: Mapping[str, str]) -> bytes:
    mesh, stresses = model.mesh, model.stresses(np.zeros(0, np.int64))
    found: dict[str, Any] = {"sha256": dict(sorted(digests.items())), "mesh": None}
    if mesh:
        # A sketch begins one ring out, and looks one further for junctions.
        elements = sorted({*mesh.around(model.used_nodes, RINGS + 2), *model.used_elements})
        part = mesh.part(elements, model.used_nodes)
        arrays = {name: _listed(getattr(part, name)) for name in (*OF_NODES, *OF_ELEMENTS)}
        found["mesh"] = {"name": mesh.name, **arrays}
    found |= {
        "labels": model.labels,
        "accounts": list(map(plain_account, model.accounts)),
        "elements": stresses.elements.tolist(),
        "rods": sorted(stresses.rods),
        "stresses are": "xx, yy, xy on the bottom and on the top, in each element's own axes",
        "subcases": [
            {**subcase._asdict(), "labels": labels, "stresses": _listed(stresses.read(subcase))}
            for subcase, labels in stresses.labels.items()
        ],
    }
    return extract_bytes(found)


def _listed(values: Array) -> Any:
    return np.where(np.isfinite(values), values, np.array(None)).tolist()


def from_extract(content: bytes) -> tuple[Model, dict[str, str]]:
    """With the digests of the model's own files."""
    with opened_extract(EXTRACT, content) as found:
        elements = np.array(found["elements"], np.int64).reshape(-1)
        is_a_rod = np.isin(elements, np.array(found["rods"], np.int64))
        batches = [
            StressBatch(
                Subcase(str(one["file"]), str(one["name"])),
                tuple(map(str, one["labels"])),
                elements[at],
                np.array(one["stresses"], float).reshape(len(elements), 2, 3)[at],
                kind,
            )
            for one in found["subcases"]
            for kind, at in (("", ~is_a_rod), (ROD, is_a_rod))
            if at.any() or not kind
        ]
        accounts = list(map(account_from, found["accounts"]))
        labels = {name: tuple(map(str, texts)) for name, texts in found["labels"].items()}
        digests = {name: str(digest) for name, digest in found["sha256"].items()}
        mesh = _mesh(found["mesh"]) if found["mesh"] else None

    def results(told: list[Account]) -> Iterator[tuple[str, StressBatch]]:
        told += accounts
        return ((batch.subcase.file, batch) for batch in batches)

    return Model(mesh, labels, results), digests


def _mesh(found: Mapping[str, Any]) -> Mesh:
    arrays = {}
    for names in (OF_NODES, OF_ELEMENTS):
        for name in names:
            shape = len(found[names[0]]), *([_WIDTHS[name]] if name in _WIDTHS else [])
            arrays[name] = np.array(found[name], int if name in _WHOLE else float).reshape(shape)
    mesh = Mesh(str(found["name"]), **arrays)
    ranges = {"corners": (NONE, len(mesh.nodes)), "kinds": (0, len(KINDS)), "flaws": (0, len(Flaw))}
    if any(((arrays[n] < low) | (arrays[n] >= high)).any() for n, (low, high) in ranges.items()):
        raise ValueError("a position is out of range")
    return mesh
