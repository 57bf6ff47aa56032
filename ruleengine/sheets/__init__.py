"""From a file's bytes to cells, and from cells to a table. It knows no rule."""
