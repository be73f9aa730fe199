"""Projections as single equations: on a shock or instruments, with multipliers, states or units.

Arrays here have the axes (unit, period, ...), with NaN wherever a value may not be used. A single
series is a panel of one unit.
"""
