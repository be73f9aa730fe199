"""From a user's file or frame to dated series, in the steps that all layouts share.

1. Cells: `files` tells the format, and its reader gives a `grid` of `cells`.
2. Tables: `splitting` finds those side by side and one below another, and `layout` and `header`
   the observations and names of each. `across` and `calendars` turn a table in which time runs
   across.
3. Dates: `dating` finds their columns, which `dates`, `numeric_dates` and `counts` read.
4. Series: `gathering` parts the values by frequency and by their `keys`; `naming` follows.
5. Values: `placing` reads the `values` of those asked for, and lays them on a regular `timeline`.

`table` runs these steps, and `series` is the public face. A step raises `InputError` without the
file's name, which `table` puts in front.
"""
