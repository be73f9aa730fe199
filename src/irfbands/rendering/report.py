"""One HTML page for all analyses, with nothing to load from elsewhere."""

import base64
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from jinja2 import Environment, PackageLoader, StrictUndefined

from irfbands.base.version import __version__
from irfbands.data.placing import in_words, labels_of
from irfbands.estimators.wording import describe
from irfbands.identification.scheme import scheme_named
from irfbands.rendering import audit, paragraph, wording
from irfbands.rendering.chapter import Chapter
from irfbands.rendering.check_summaries import check_summaries
from irfbands.rendering.summaries import summaries

_BEHIND = {
    **dict.fromkeys(["wald_tests", "hypotheses"], "tests"),
    **dict.fromkeys(["anchor_tests", "anchor_sensitivity"], "anchors"),
    **{
        name: name for name in ("significance", "audit", "variance_shares", "lag_criteria", "roots")
    },
    "responses": "bands",
    "residual_tests": "diagnostics",
    "draws": "draw_counts",
}
"""The CSV file that holds the numbers of each summary."""


@dataclass(frozen=True)
class _Image:
    name: str
    caption: str
    data: str
    suffixes: list[str]

    @property
    def kind(self) -> str:
        return self.name.partition("-")[0]


def render_report(
    chapters: Sequence[Chapter], seed: int | None, comparisons: Mapping[str, Path] | None = None
) -> str:
    """`comparisons` are the folders of their figures, by name."""
    environment = Environment(
        loader=PackageLoader("irfbands", "rendering"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("report.html.j2").render(
        chapters=chapters,
        comparisons=comparisons or {},
        seed=seed,
        version=__version__,
        facts=_facts,
        images=_images,
        settings=_settings,
        summaries=summaries,
        check_summaries=check_summaries,
        audit=audit,
        paragraph=paragraph,
        behind=_BEHIND,
    )


def _facts(chapter: Chapter) -> dict[str, str]:
    result, data, settings = chapter.result, chapter.data, chapter.result.settings
    if result.series is None:
        return {"Imported from": ", ".join(settings.imported.paths() if settings.imported else ())}
    index = result.series.index
    checks = result.tables["diagnostics"].set_index("check")
    origin = "a frame"
    if data is not None:
        origin = "FRED" if data.fred else ", ".join(data.paths()) or f"bundled {data.builtin}"
    policy = settings.identification.policy or result.responses.response.iloc[0]
    scheme = scheme_named(settings.identification.scheme).wording.format(
        external=wording.variable_label(result, next(iter(settings.external), "")),
        policy=wording.variable_label(result, policy),
    )
    span = f"{index[0]} to {index[-1]}"
    model = describe(settings, int(checks.statistic["lags"]), list(settings.exogenous))
    facts = {
        "Data": origin,
        "Sample": (span if isinstance(index, pd.PeriodIndex) else f"rows {span}")
        + f": {len(index)} periods, of which {checks.statistic['periods']:.0f} are fitted",
        "Variables": "; ".join(
            f"{wording.variable_label(result, name)} ({wording.unit(result, name)})"
            for name in result.responses.response.unique()
        ),
        "Model": f"{model}; largest root {checks.statistic['largest_root']:.3f}",
        "Identification": f"{scheme}. {wording.shock_size(result)}",
    }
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
    if "effective_events" in checks.index:
        facts["Effective events"] = f"{checks.statistic['effective_events']:.1f}"
    return facts


facts_of = _facts
"""The printed summary and the methods paragraph state them too."""


def _images(folder: Path) -> list[_Image]:
    captions = json.loads((folder / "captions.json").read_text(encoding="utf-8"))
    return [
        _Image(
            name,
            caption,
            base64.b64encode((folder / f"{name}.png").read_bytes()).decode(),
            [suffix for suffix in ("pdf", "png", "svg") if (folder / f"{name}.{suffix}").exists()],
        )
        for name, caption in captions.items()
    ]


def _settings(chapter: Chapter) -> str:
    settings = chapter.result.settings
    imported = settings.imported is not None
    keys = settings.model_dump(mode="json", exclude_none=True, exclude_defaults=imported)
    if chapter.data:
        keys = {"data": chapter.data.model_dump(mode="json", exclude_defaults=True), **keys}
    if not imported:
        keys["draws"]["methods"] = settings.draw_methods
    return yaml.safe_dump(keys, sort_keys=False, allow_unicode=True, default_flow_style=None)
