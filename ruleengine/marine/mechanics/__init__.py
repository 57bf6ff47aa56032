"""What is computed from marine data. Nothing here reads a file."""
