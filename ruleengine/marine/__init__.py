"""What the ship rules need that is no formula."""

from .counting import rainflow

__all__ = ["rainflow"]
