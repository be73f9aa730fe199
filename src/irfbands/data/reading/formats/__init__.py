"""From the bytes of a file, or from a frame, to a grid of cells."""
