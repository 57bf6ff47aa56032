"""Holds a deck against the nodes and shells that an .op2 file says were solved."""

from collections.abc import Mapping

import numpy as np

from ...language.arrays import Array
from ...language.diagnostics import refusal
from ..mesh import NONE, positions
from .deck import Deck

_GRID = 4501, 45
_GRID_WORDS, _WITH_DOUBLES = 8, 11
"""A file of 32 bits may give each coordinate two words."""
_SHELLS: Mapping[tuple[int, ...], tuple[int, tuple[int, ...]]] = {
    (2958, 51, 177): (4, (14, 15)),  # CQUAD4
    (8009, 80, 367): (4, (14, 15)),  # CQUADR
    (4701, 47, 326): (4, (16, 17, 18)),  # CQUAD8
    (5959, 59, 282): (3, (13, 14)),  # CTRIA3
    (9200, 92, 385): (3, (13, 14)),  # CTRIAR
    (4801, 48, 327): (3, (13, 14, 15)),  # CTRIA6
}
"""By a record's first words: a shell's corners, and the words that it takes in each version."""
_ROUNDING = 1e-6
"""Of the model's size. It is some eight steps of a number of 32 bits."""
_HINT = "the deck was changed after it was solved: solve it again, or name the one that was solved"


def compare(name: str, words: Array, deck: Deck) -> str:
    """Refuses a record that differs from the deck. Gives what it has compared, if anything."""
    key, body = tuple(words[:3].tolist()), words[3:]
    if key[:2] == _GRID:
        widths = (_GRID_WORDS, _WITH_DOUBLES) if words.itemsize == 4 else (_GRID_WORDS,)
        if (rows := _rows(body, widths)) is not None and _compare_nodes(name, rows, deck):
            return "positions of nodes"
    elif key in _SHELLS:
        corners, sizes = _SHELLS[key]
        rows = _rows(body, sizes)
        if rows is not None and _compare_shells(name, rows[:, 0], rows[:, 2 : 2 + corners], deck):
            return "corners of shells"
    return ""


def _rows(words: Array, widths: tuple[int, ...]) -> Array | None:
    """A record does not state its layout. It is sure if just one makes the numbers rise."""
    whole = (words.reshape(-1, width) for width in widths if len(words) % width == 0)
    rising = [rows for rows in whole if (rows[:, 0] > np.append(0, rows[:-1, 0])).all()]
    return rising[0] if len(rising) == 1 else None


def _compare_nodes(name: str, rows: Array, deck: Deck) -> bool:
    """Only corners count: the decks of two loadings may well have a mass at different places."""
    mesh, at = deck.mesh, positions(deck.mesh.nodes, rows[:, 0])
    is_a_corner = np.zeros(len(mesh.nodes) + 1, bool)
    is_a_corner[mesh.corners[mesh.corners != NONE]] = True
    known = is_a_corner[at] & np.isin(rows[:, 1], list(deck.systems))
    rows, at = rows[known], at[known]
    size = rows.itemsize * (2 if rows.shape[1] == _WITH_DOUBLES else 1)
    given = np.ascontiguousarray(rows[:, 2:-3]).view(f"{rows.dtype.byteorder}f{size}")
    extent = np.abs(mesh.points[at]).max(initial=0)
    for number in np.unique(rows[:, 1]).tolist():
        system, own = deck.systems[number], rows[:, 1] == number
        with np.errstate(all="ignore"):
            solved = system.to_basic(given[own].astype(float))
            gaps = np.linalg.norm(solved - mesh.points[at[own]], axis=1)
        if not (gaps <= _ROUNDING * (extent + np.linalg.norm(system.origin))).all():
            node, here = at[own][gaps.argmax()], solved[gaps.argmax()]
            places = f"at {_point(here)} here, and at {_point(mesh.points[node])} there"
            cause = f"the results do not belong to {mesh.name}: node {mesh.nodes[node]} is {places}"
            raise refusal(name, cause, _HINT)
    return bool(len(rows))


def _compare_shells(name: str, numbers: Array, corners: Array, deck: Deck) -> bool:
    mesh, at = deck.mesh, positions(deck.mesh.elements, numbers)
    known = (at != NONE) & mesh.is_shell[at]
    corners, at = corners[known], at[known]
    for row in np.flatnonzero((mesh.nodes[mesh.corners[at, : corners.shape[1]]] != corners).any(1)):
        here, there = corners[row], mesh.nodes[mesh.nodes_of(at[row])]
        both = f"{', '.join(map(str, here))} here, and {', '.join(map(str, there))} there"
        cause = f"element {mesh.elements[at[row]]} has the corners {both}"
        raise refusal(name, f"the results do not belong to {mesh.name}: {cause}", _HINT)
    return bool(len(at))


def _point(point: Array) -> str:
    return f"({', '.join(f'{value:.7g}' for value in point)})"
