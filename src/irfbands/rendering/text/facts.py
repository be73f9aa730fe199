"""The facts at the head of a report, which the summary and the methods paragraph state too."""

import numpy as np
import pandas as pd

from irfbands.data.placing import in_words, labels_of, periods_of
from irfbands.estimators.estimator import describe
from irfbands.identification.scheme import scheme_named
from irfbands.rendering.chapter import Chapter
from irfbands.rendering.text import wording
from irfbands.tables.results import Results


def facts_of(chapter: Chapter) -> dict[str, str]:
    result, data, settings = chapter.result, chapter.data, chapter.result.settings
    if result.series is None:
        return {"Imported from": ", ".join(settings.imported.paths() if settings.imported else ())}
    index = periods_of(result.series.index)
    by_rows = result.series.index.nlevels == 1 and not isinstance(index, pd.PeriodIndex)
    checks = result.tables["diagnostics"].set_index("check")
    origin = "a frame"
    if data is not None:
        origin = "FRED" if data.fred else ", ".join(data.paths()) or f"bundled {data.builtin}"
    externals, controls = (
        " and ".join(wording.variable_label(result, name) for name in names)
        for names in (settings.external, settings.controls)
    )
    scheme = scheme_named(settings.identification.scheme).wording.format(
        external=externals,
        instruments="instruments" if len(settings.external) > 1 else "an instrument",
        policy=wording.variable_label(result, wording.policy(result)),
    )
    span, counts = f"{index[0]} to {index[-1]}", f"{len(index)} periods, of which"
    if "units" in checks.index:
        counts = f"{checks.statistic['units']:.0f} units and {len(index)} periods, of which"
    counts += f" {checks.statistic['periods']:,.0f}{' rows' * ('units' in checks.index)} are fitted"
    facts = {
        "Data": origin,
        "Sample": f"{'rows ' * by_rows}{span}: {counts}",
        "Variables": "; ".join(variables_with_units(result)),
        "Model": f"{model_name(result)}; largest root {checks.statistic['largest_root']:.3f}",
        "Identification": f"{scheme}. {wording.shock_size(result)}",
    }
    if settings.kind.posterior_only:
        facts["Uncertainty"] = settings.kind.posterior_only
    if controls:
        facts["Further controls"] = f"lags of {controls}"
    if settings.state:
        facts["States"] = wording.states(result)
    if "units" in checks.index:
        facts["Errors"] = f"clustered by {settings.covariance.cluster}"
    if result.excluded:
        excluded = np.isin(np.arange(len(index)), result.excluded)
        facts["Sample"] += f"; without {in_words(excluded, labels_of(index))}"
    if "over_identification" in checks.index:
        test = checks.loc["over_identification"]
        facts["Over-identification"] = (
            f"likelihood ratio {test.statistic:.2f} with {test.df:.0f} d.f., bootstrap p-value "
            f"{wording.p_value(test.p_value)}"
        )
    if "first_stage_f" in checks.index:
        plain, robust, periods = checks.statistic[
            [f"first_stage_{x}" for x in ("f", "robust_f", "periods")]
        ]
        facts["First stage"] = (
            f"F = {plain:.2f}, robust F = {robust:.2f}, over {periods:.0f} periods"
        )
        if settings.model.multiplier or settings.state:
            facts["First stage"] += ", where it is weakest"
    if "effective_events" in checks.index:
        facts["Effective events"] = f"{checks.statistic['effective_events']:.1f}"
    return facts


def model_name(result: Results) -> str:
    lags = result.tables["diagnostics"].set_index("check").statistic["lags"]
    return describe(result.settings, int(lags), list(result.settings.exogenous))


def variables_with_units(result: Results) -> list[str]:
    unit = wording.change_unit if result.settings.model.multiplier else wording.unit
    return [
        f"{wording.variable_label(result, name)} ({unit(result, name)})"
        for name in result.responses.response.unique()
    ]
