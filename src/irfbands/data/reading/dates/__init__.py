"""From columns of cells to periods."""
