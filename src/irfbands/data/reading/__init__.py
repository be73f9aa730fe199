"""From a user's file to dated series, in steps that each decide one thing.

`files` gives a grid of cells (by way of `decoding` and `delimited`, `workbooks` or `typed`),
`layout` and `header` find the observations and their names, `dating` finds their periods (with
`spellings`, `dates` and `timeline`), and `numerals` and `values` read the numbers. `table` runs
these steps, and `series` is the public face. A step raises `InputError` without the file's name,
which `table` puts in front.
"""
