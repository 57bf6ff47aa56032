"""A finite element model on the page Cases."""
