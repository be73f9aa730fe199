"""Projections with further controls, multipliers, states or the units of a panel.

Arrays here have the axes (unit, period, ...), with NaN wherever a value may not be used. A single
series is a panel of one unit.
"""
