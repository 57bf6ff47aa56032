"""Finite element models: their meshes, their stresses, and paths from a weld toe."""
