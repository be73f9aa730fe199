"""The page on forecasts."""

import pandas as pd

from evidence.forecasts.cases import HISTORY, HISTORY_VARIABLES
from evidence.page import filled, mean_and_range


def render_forecast_page(outcomes: pd.DataFrame) -> str:
    history = outcomes[(outcomes.case == HISTORY) & (outcomes.scenario == "baseline")]
    held = 100 * history.pivot_table("covered", "method", "variable")[list(HISTORY_VARIABLES)]
    held = held.assign(Mean=held.mean(axis=1)).loc[["sup_t", "pointwise"]].map("{:.1f}".format)
    simulated = outcomes[outcomes.case != HISTORY].groupby("case", sort=False)
    tables = {
        "simulated": pd.DataFrame([_summary(str(name), own) for name, own in simulated]),
        "history": held.set_axis(["Joint", "Pointwise"]).rename_axis("Band").reset_index(),
    }
    return filled("forecasts/page.md.j2", tables, origins=history["sample"].nunique())


def _summary(name: str, outcomes: pd.DataFrame) -> dict[str, str]:
    held = 100 * outcomes.groupby(["scenario", "method", "variable"]).covered.mean()
    warned = outcomes.groupby("sample").p_value.first() <= 0.01
    return {
        "Truth": f"`{name}`",
        "Joint band": mean_and_range(held["baseline", "sup_t"]),
        "Pointwise band": f"{held['baseline', 'pointwise'].mean():.1f}",
        "Scenario": f"{held['true', 'sup_t'].mean():.1f}",
        "Difference": f"{held['difference', 'sup_t'].mean():.1f}",
        "Warned": f"{100 * warned.mean():.1f}",
    }
