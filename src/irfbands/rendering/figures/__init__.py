"""The figures: one module for each kind, and `gallery` with them all.

Most kinds describe a `grid` of panels that hold `marks`. Then `view` chooses each panel's limits,
`geometry` its place and `artists` its lines and areas, and `frames` puts the figure together.
"""
