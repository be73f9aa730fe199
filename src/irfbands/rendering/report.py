"""One HTML page for all analyses, with nothing to load from elsewhere."""

import base64
import json
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd
import yaml
from jinja2 import Environment, PackageLoader, StrictUndefined

from irfbands import __version__
from irfbands.rendering import wording
from irfbands.rendering.summaries import summaries
from irfbands.result import Chapter

_SCHEMES = {
    "none": "none: responses to the reduced-form residuals",
    "cholesky": "recursive (Cholesky), in the order of the variables",
    "long_run": "long-run restrictions, in the order of the variables",
    "a0": "zero restrictions on A0, by maximum likelihood",
}
_TRENDS = {"n": "no constant", "c": "a constant", "ct": "a constant and a trend"}


@dataclass(frozen=True)
class _Image:
    name: str
    caption: str
    data: str


def render_report(chapters: Sequence[Chapter], seed: int) -> str:
    environment = Environment(
        loader=PackageLoader("irfbands", "rendering"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("report.html.j2").render(
        chapters=chapters,
        seed=seed,
        version=__version__,
        facts=_facts,
        images=_images,
        settings=_settings,
        summaries=summaries,
    )


def _facts(chapter: Chapter) -> dict[str, str]:
    result, data, settings = chapter.result, chapter.data, chapter.result.settings
    index, model = result.series.index, settings.model
    checks = result.tables["diagnostics"].set_index("check")
    origin = "FRED" if data.fred else ", ".join(data.paths()) or f"bundled {data.builtin}"
    scheme = _SCHEMES[settings.identification.scheme]
    span = f"{index[0]} to {index[-1]}"
    terms = [_TRENDS[model.trend], *(["seasonal dummies"] if model.seasonal else [])]
    terms += [f"exogenous {name}" for name in settings.exogenous]
    facts = {
        "Data": origin,
        "Sample": (span if isinstance(index, pd.PeriodIndex) else f"rows {span}")
        + f": {len(index)} periods, of which {checks.statistic['periods']:.0f} are fitted",
        "Variables": "; ".join(
            f"{wording.variable_label(result, name)} ({wording.unit(result, name)})"
            for name in result.responses.response.unique()
        ),
        "Model": f"{'VAR' if model.estimator == 'var' else 'local projections'} with "
        f"{checks.statistic['lags']:.0f} lag(s), {', '.join(terms)}; largest root "
        f"{checks.statistic['largest_root']:.3f}",
        "Identification": f"{scheme}. {wording.shock_size(result)}",
    }
    if "over_identification" in checks.index:
        test = checks.loc["over_identification"]
        facts["Over-identification"] = (
            f"likelihood ratio {test.statistic:.2f} with {test.df:.0f} d.f., p-value "
            f"{wording.p_value(test.p_value)}"
        )
    return facts


def _images(chapter: Chapter) -> list[_Image]:
    captions = json.loads((chapter.figures / "captions.json").read_text(encoding="utf-8"))
    return [
        _Image(
            name, caption, base64.b64encode((chapter.figures / f"{name}.png").read_bytes()).decode()
        )
        for name, caption in captions.items()
    ]


def _settings(chapter: Chapter) -> str:
    data = chapter.data.model_dump(mode="json", exclude_defaults=True)
    keys = chapter.result.settings.model_dump(mode="json", exclude_none=True)
    keys["draws"]["methods"] = chapter.result.settings.draw_methods
    return yaml.safe_dump(
        {"data": data, **keys}, sort_keys=False, allow_unicode=True, default_flow_style=None
    )
