"""Reading and writing the users' files."""
