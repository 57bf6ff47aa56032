"""From a program and cases to results."""
