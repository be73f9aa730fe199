"""The page of evidence for applied projections and weak instruments."""

import numpy as np
import pandas as pd

from evidence.applied_cases import APPLIED_CASES, PANEL_CASES
from evidence.page import filled, mean_and_range
from irfbands.config.methods import RECOMMENDED_BAND, WEAK_INSTRUMENT_BAND
from irfbands.uncertainty.ratio import STRONG

_PATH = ["response", "shock"]


def render_applied_page(outcomes: pd.DataFrame) -> str:
    designs, instruments = [], []
    simulated = outcomes.case.isin(PANEL_CASES)
    on_impact = outcomes.case.isin([name for name, x in APPLIED_CASES.items() if x.on_impact])
    for name, own in outcomes[~simulated & ~on_impact].groupby("case", sort=False):
        case, robust = APPLIED_CASES[name], own.method == WEAK_INSTRUMENT_BAND
        leading = own[robust == (own.strength < STRONG)] if robust.any() else own
        row = {"Design": case.label}
        if case.strength is None:
            designs.append(row | {"Fitted to": f"`{case.config}`", "Coverage": _coverage(leading)})
            continue
        widths = own.groupby(["method", *_PATH]).width.median()
        ratio = (widths[WEAK_INSTRUMENT_BAND] / widths[RECOMMENDED_BAND]).mean()
        measures = {
            "Mean F": f"{own.strength.mean():.1f}",
            "Anderson–Rubin": _coverage(own[robust]),
            "`sup_t`": _coverage(own[~robust]),
            "The band that is shown": _coverage(leading),
            "Unbounded": f"{100 * np.isinf(own.width[robust]).mean():.0f}",
            "Width": f"{ratio:.2f}".replace("inf", "∞"),
        }
        instruments.append(row | measures)
    tables = {"designs": pd.DataFrame(designs), "instruments": pd.DataFrame(instruments)}
    tables["panels"] = panel_table(outcomes[simulated])
    return filled("applied_page.md.j2", tables, **impact_coverage(outcomes[on_impact]))


def impact_coverage(outcomes: pd.DataFrame) -> dict[str, str]:
    asymptotic = outcomes.source == "asymptotic"
    return {
        "asymptotic": _coverage(outcomes[asymptotic]),
        "drawn": _coverage(outcomes[~asymptotic]),
    }


def panel_table(outcomes: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for name, own in outcomes.groupby("case", sort=False):
        case = PANEL_CASES[name]
        size = case.label, case.units, case.periods, f"{case.root:g}", case.horizon
        rates = (f"{100 * own[column].mean():.1f}" for column in ("covered", "warned"))
        rows.append((*size, *rates, f"{own.error.mean():z.2f}".replace("-", "−")))
    columns = ["Design", "Units", "Periods", "ρ", "Horizon", "Coverage", "Warned", "Bias"]
    return pd.DataFrame(rows, columns=columns)


def _coverage(outcomes: pd.DataFrame) -> str:
    return mean_and_range(100 * outcomes.groupby(_PATH).covered.mean())
