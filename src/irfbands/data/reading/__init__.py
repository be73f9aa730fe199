"""From a user's file or frame to dated series, in the steps that all layouts share.

1. `formats` turns the bytes into a grid of `cells`.
2. `layout` finds the tables in the grid, and turns those in which time runs across.
3. `dates` finds and reads the dates of each table.
4. `series` parts the values by frequency and by key, names them, and reads their numbers.

`table` runs these steps, and `reader` and `describing` are what users call. A step raises
`InputError` without the file's name, which `table` puts in front.
"""
