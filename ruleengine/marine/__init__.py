"""What the ship rules need that is no formula: data readers, rainflow counting, the beam mode."""

from .counting import rainflow
from .functions import HOST

__all__ = ["HOST", "rainflow"]
