"""The figures: their layout and look, one module for each kind, and `gallery` with them all."""
