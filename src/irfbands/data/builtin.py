"""The data set that needs no file."""

import pandas as pd


def us_macro() -> pd.DataFrame:
    """statsmodels' `macrodata`: quarterly US series, 1959Q1 to 2009Q3."""
    from statsmodels.datasets import macrodata

    frame = macrodata.load_pandas().data
    frame.index = pd.PeriodIndex.from_fields(
        year=frame["year"].astype(int), quarter=frame["quarter"].astype(int), freq="Q"
    )
    return frame.drop(columns=["year", "quarter"]).astype(float)
