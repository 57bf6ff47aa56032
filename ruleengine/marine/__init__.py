"""What the ship rules need that is no formula: data readers, rainflow counting, the beam mode."""

from .functions import HOST
from .mechanics.rainflow import rainflow

__all__ = ["HOST", "rainflow"]
