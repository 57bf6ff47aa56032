"""One case's result, step by step."""
