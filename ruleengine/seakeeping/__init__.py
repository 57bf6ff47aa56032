"""From a hull and its masses to its bending moment RAOs. All values here are in SI units."""
