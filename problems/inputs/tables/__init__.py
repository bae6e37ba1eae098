"""A table's file to a grid of cells, and then to named columns."""
