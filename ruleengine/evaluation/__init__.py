"""From an edition to numbers: sympy lowering, the numpy program, results and trace."""
