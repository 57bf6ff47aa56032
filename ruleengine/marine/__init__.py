"""What the ship rules need that is no formula: data readers, rainflow counting, the beam mode."""

from importlib import import_module
from typing import Any

from .functions import HOST
from .mechanics.rainflow import rainflow

__all__ = ["HOST", "rainflow", "raos"]


def __getattr__(name: str) -> Any:
    # It loads rules and draws a page, so it lives behind the front door.
    if name == "raos":
        return import_module("..api", __name__).raos
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
