"""Cells in bulk, and what one cell or one name says when it is taken by itself."""
