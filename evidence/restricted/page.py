"""The page on restricted VARs."""

import pandas as pd

from evidence.page import filled, mean_and_range
from evidence.restricted.cases import RESTRICTED_CASES

_OWN_WARNINGS = "data reject|rejects the rank|nearly as much|long-run matrix|The counterfactual"


def render_restricted_page(outcomes: pd.DataFrame) -> str:
    rows, fewest = [], []
    assert set(outcomes.case) == set(RESTRICTED_CASES), "a case was refused in every sample"
    for name, own in outcomes.groupby("case", sort=False):
        case, samples = RESTRICTED_CASES[str(name)], own.groupby("sample").first()
        tested = samples.p_value.notna().any() and not case.fitted.get("rank")
        fewest.append(len(samples))
        rows.append(
            {
                "Model": case.label,
                "Series": case.process.description,
                "Coverage": mean_and_range(100 * own.groupby("path").covered.mean()),
                "Warned": f"{100 * samples.warning.str.contains(_OWN_WARNINGS).mean():.1f}",
                "Test rejects": f"{100 * (samples.p_value <= 0.05).mean():.1f}" if tested else "",
            }
        )
    return filled("restricted/page.md.j2", {"models": pd.DataFrame(rows)}, fewest=min(fewest))
