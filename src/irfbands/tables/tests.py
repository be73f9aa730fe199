"""The table of Wald tests."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd

from irfbands.base import notes
from irfbands.base.errors import about
from irfbands.config.restrictions import Hypotheses, Restriction
from irfbands.inference.restrictions import linear_form
from irfbands.inference.wald import linear_test, path_tests
from irfbands.tables.cells import stacked
from irfbands.tables.sources import sources_of
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.draws import Draws

COLUMNS = {
    **dict.fromkeys(["source", "test", "response", "shock"], "str"),
    "statistic": "float64",
    "df": "int64",
    "p_value": "float64",
    "restrictions": "int64",
}


def wald_table(contents: Iterable[Covariance | Draws], hypotheses: Hypotheses) -> pd.DataFrame:
    parts = []
    for source in sources_of(contents):
        covariance, errors = source.covariance(), source.pivot_errors()
        results = [
            (name, covariance.response_names[i], covariance.shock_names[j], test)
            for i, j in np.ndindex(covariance.estimate.shape[1:])
            for name, test in path_tests(covariance, i, j, errors).items()
        ]
        for name, restrictions in hypotheses.items():
            with about(f"tests.{name}"):
                linear = linear_form(restrictions, covariance)
            results.append((name, *_subject(restrictions), linear_test(covariance, linear, errors)))  # type: ignore[arg-type]
        if reduced := sum(0 < test.df < test.restrictions for *_, test in results):
            notes.inform(
                f"{source.name}: the covariance is nearly singular in {reduced} test(s). These use "
                f"only the horizons with more than {100 * covariance.rank_floor:.2g}% of their "
                "variance unexplained by earlier ones; df counts those."
            )
        rows = [(source.name, *labels, *asdict(test).values()) for *labels, test in results]
        parts.append(pd.DataFrame(rows, columns=list(COLUMNS)))
    return stacked(parts, COLUMNS)


def _subject(restrictions: Sequence[Restriction]) -> tuple[str | None, str | None]:
    """The path that a hypothesis is about, if there is just one."""
    paths = {(restriction.response, restriction.shock) for restriction in restrictions}
    return paths.pop() if len(paths) == 1 else (None, None)
