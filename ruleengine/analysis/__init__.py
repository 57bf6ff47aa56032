"""What a change does: comparison, attribution, redline, proof and the checks of a rule set."""
