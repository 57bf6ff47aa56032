"""Ship fatigue rules as data."""

__version__ = "0.1.0"
