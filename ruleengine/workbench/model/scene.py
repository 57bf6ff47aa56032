"""The mesh in three dimensions. The browser fetches it as arrays, and draws it by `page.js`."""

import json
from collections.abc import Callable, Mapping
from hashlib import sha256
from weakref import WeakValueDictionary

import numpy as np
from fastapi import Response
from nicegui import ui
from nicegui.elements.scene.scene_object3d import Object3D

from ...api import inner
from ...document.mesh_charts import HEAT
from ...document.numbers import number
from ..widgets import box

MOST_NAMED = 30
_SCENES = WeakValueDictionary[str, "Scene"]()


def arrays(scene: str, part: str) -> Response:
    """Of a scene that a page shows."""
    found = _SCENES[scene].parts.get(part) if scene in _SCENES else None
    return Response(found, 404 if found is None else 200, media_type="application/octet-stream")


class Scene:
    """`picked` is given the position in the mesh of a node that was clicked."""

    def __init__(self, picked: Callable[[int], None]) -> None:
        self.parts: dict[str, bytes] = {}
        self._middle, self._shells = np.zeros(3), np.zeros(0, int)
        with box("wb-scene"):
            self._scene = ui.scene(grid=False, background_color="#fff", click_events=[], fps=60)
            with box("wb-legend") as self._legend:
                self._title = ui.label()
                box("wb-heat").style(f"background: linear-gradient(90deg, {', '.join(HEAT)})")
                self._least, self._greatest = ui.label(), ui.label()
        self._scene.on("picked", lambda event: picked(event.args))
        self._name = f"{self._scene.client.id}-{self._scene.id}"
        _SCENES[self._name] = self
        self._marks: dict[str, list[Object3D]] = {}

    def show(self, survey: inner.Survey, title: str) -> None:
        """The viewer stays where they are, unless it is another mesh."""
        mesh = survey.mesh
        assert mesh
        self._shells = np.flatnonzero(mesh.is_shell)
        corners, values = mesh.corners[self._shells], survey.values[self._shells]
        corners = np.where(corners < 0, corners[:, 2:3], corners)
        # Far from the origin, numbers of 32 bits would blur a fine mesh.
        self._middle = mesh.points[corners[:, 0]].mean(0) if len(corners) else np.zeros(3)
        finite = values[np.isfinite(values)]
        least, greatest = finite.min(initial=0), finite.max(initial=0) or 1
        named = survey.hot_spots
        spots = np.reshape([*named.values()], (-1, 3))
        self.parts = {
            "points": (mesh.points - self._middle).astype("<f4").tobytes(),
            "corners": corners.astype("<u4").tobytes(),
            "spots": (spots - self._middle).astype("<f4").tobytes(),
            "shares": ((values - least) / (greatest - least)).astype("<f4").tobytes(),
        }
        digest = sha256(self.parts["points"] + self.parts["corners"]).hexdigest()
        self._legend.set_visibility(bool(len(finite)))
        self._title.text = title
        self._least.text, self._greatest.text = number(least), number(greatest)
        self._run("showMesh", self._name, digest, HEAT)
        self.mark("listed", named if len(named) <= MOST_NAMED else {})

    def mark(self, kind: str, points: Mapping[str, inner.Array]) -> None:
        """In place of the earlier marks of this kind. Those at one point share a label."""
        for old in self._marks.pop(kind, ()):
            old.delete()
        names: dict[tuple[float, ...], list[str]] = {}
        for name, point in points.items():
            names.setdefault(tuple((point - self._middle).tolist()), []).append(name)
        with self._scene:
            self._marks[kind] = [
                self._scene.text(", ".join(texts), f"--mark: {kind}").move(*point)
                for point, texts in names.items()
            ]

    def go_to(self, element: int | None, is_top: bool = True) -> None:
        """Looks at one surface of the shell at this position in the mesh, or at all shells."""
        shell = None if element is None else int(np.searchsorted(self._shells, element))
        self._run("lookAt", shell, is_top)

    def _run(self, function: str, *arguments: object) -> None:
        self._scene.client.run_javascript(
            f"wb.{function}({self._scene.id}, ...{json.dumps(arguments)})"
        )
