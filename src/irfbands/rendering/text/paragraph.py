"""Text for a paper: a paragraph on the methods, a note for the main figure, and their BibTeX.

Both describe the leading band. They reuse the report's facts, so the three cannot disagree.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import inf

from irfbands.base.prose import listed
from irfbands.config.methods import BAND_METHODS, DRAW_METHODS
from irfbands.rendering import selection
from irfbands.rendering.documents.latex import escape_prose
from irfbands.rendering.figures.layout import pages, subject
from irfbands.rendering.text import wording
from irfbands.rendering.text.citations import Work, cited_for
from irfbands.rendering.text.facts import model_name, variables_with_units
from irfbands.tables.results import Results

Part = str | tuple[Work, ...]
"""Words, or the works to cite at that place."""

_IDENTIFICATION = {
    "cholesky": "Shocks are identified recursively, by the Cholesky factor in that order",
    "generalized": "We report generalised responses, whose shocks are correlated",
    "exogenous": "The responses are the dynamic multipliers of the exogenous series",
    "none": "The responses are those to the reduced-form residuals",
}
"""For the schemes whose own wording does not complete "Shocks are identified by"."""
_TRANSFORMS = {"log": "taking logs", "diff": "taking differences", "dlog": "taking log differences"}
_INNOVATIONS = {
    "iid": "The residuals are drawn with replacement.",
    "weighted": "Each residual keeps its date and gets a random sign and weight, which allows for "
    "changes in volatility.",
    "nearby": "The shocks keep their dates, the errors come from nearby dates, and their signs are "
    "random.",
    "garch": "The standardised residuals are drawn with replacement and given GARCH variances.",
    "wild": "Each residual gets a random sign.",
    "block": "The residuals are drawn in moving blocks.",
}
_OUR_OWN = ("mirror_studentized", "wild_t_panel")
_BY_UNIT = "The residuals of each unit share one random sign."
_RESELECTION = {
    True: "The lag order is chosen anew in each draw.",
    "weights": "The draws are shared among the lag orders by the criterion's Akaike weights.",
}
_FAMILIES = {
    "path": "the whole path of one response",
    "shock": "the paths of all responses to one shock",
    "all": "the paths of all responses to all shocks",
}
_SAID_OTHERWISE = {
    "Data",
    "Sample",
    "Variables",
    "Model",
    "Identification",
    "Imported from",
    "Uncertainty",
}


@dataclass(frozen=True)
class Passage:
    parts: tuple[Part, ...]

    @property
    def plain(self) -> str:
        return "".join(
            part if isinstance(part, str) else f" ({'; '.join(work.mention for work in part)})"
            for part in self.parts
            if part
        )

    @property
    def latex(self) -> str:
        """For natbib."""
        return "".join(
            escape_prose(part)
            if isinstance(part, str)
            else f" \\citep{{{','.join(work.key for work in part)}}}"
            for part in self.parts
            if part
        )

    @property
    def bibtex(self) -> str:
        works = (work for part in self.parts if not isinstance(part, str) for work in part)
        return "\n".join(work.bibtex for work in dict.fromkeys(works))


def methods_paragraph(result: Results, facts: Mapping[str, str]) -> Passage:
    """A fact that has no sentence of its own is stated as the report states it."""
    others = [f"{name}: {text}. " for name, text in facts.items() if name not in _SAID_OTHERWISE]
    software = f"The bands were computed with irfbands {result.version}."
    return Passage((*_model(result, facts), *others, *_draws(result), *_band(result), software))


def figure_note(result: Results, facts: Mapping[str, str]) -> Passage:
    sentences = [f"{subject(result, *pages(result))}.", what_is_drawn(result)]
    if "Model" in facts:
        sentences += [
            f"Model: {model_name(result)}.",
            f"Sample: {facts['Sample']}.",
            f"Identification: {facts['Identification']}",
        ]
    return Passage((" ".join(sentences),))


def what_is_drawn(result: Results) -> str:
    """In the figure `responses`, in words that hold in grey scale too."""
    lead, levels = selection.lead(result), result.settings.bands.levels
    centre, kind = wording.centre_label(result, lead.source), _kind(lead.source)
    areas = "areas are" if len(levels) > 1 else "area is"
    text = f"The solid line is the {centre[0].lower()}{centre[1:]}. "
    text += f"The shaded {areas} the {_bands(result)}, {_promise(result)}. "
    if inf in set(selection.rows(result.bands, source=lead.source, method=lead.method).upper):
        text += "In hatched columns the set is unbounded: the instrument is too weak for limits. "
    if BAND_METHODS[lead.method].ratios:
        text += "A set that is far wider than the other lines runs off its panel. "
    if lead.method != "pointwise" and "pointwise" in selection.methods(result, lead.source):
        text += f"Vertical bars are the {wording.percent(lead.level)} pointwise {kind}, which is "
        text += "for one horizon at a time. "
    return f"{text}Inference is based on {source_in_words(result)}."


def source_in_words(result: Results) -> str:
    source, settings = selection.lead(result).source, result.settings
    counts = selection.rows(result.tables["draw_counts"], source=source).draws
    if source != "asymptotic":
        label = wording.source_label(source)
        kind = label if label.endswith("draws") else f"draws from the {label}"
        return f"{counts.iloc[0]:,} {kind}"
    method = "imported" if settings.imported else settings.covariance.method.replace("hac", "HAC")
    return f"the normal approximation, with the {method} asymptotic covariance"


def _model(result: Results, facts: Mapping[str, str]) -> Iterator[Part]:
    if "Model" not in facts:
        yield "The responses were estimated with other software. "
        return
    settings, name = result.settings, model_name(result)
    yield f"We estimate {'' if name.partition(' with ')[0].endswith('s') else 'a '}{name}"
    prior = f"prior:{settings.model.prior.name}" if settings.model.prior else ""
    yield cited_for(
        f"estimator:{settings.kind.folder}",
        "estimator:lag_augmented" * settings.augments_lags,
        prior,
    )
    yield ". "
    yield from _prior(result)
    if isinstance(settings.model.lags, str):
        yield f"The lag order is chosen by {settings.model.lags.upper().replace('CC', 'Cc')}. "
    yield f"The variables are {listed(variables_with_units(result))}. "
    yield from _transforms(result)
    yield f"The sample is {facts['Sample']}. "
    scheme, size = settings.identification.scheme, wording.shock_size(result)
    own = facts["Identification"].removesuffix(size).rstrip(". ")
    yield _IDENTIFICATION.get(scheme, f"Shocks are identified by {own}")
    yield cited_for(f"scheme:{scheme}")
    yield f". {size} "
    yield from _restrictions(result)


def _prior(result: Results) -> Iterator[Part]:
    if prior := result.settings.model.prior:
        tightness = result.tables["diagnostics"].set_index("check").statistic["tightness"]
        how = "" if prior.tightness else ", which the data choose"
        yield f"The prior's tightness is {tightness:.3g}{how}. "
        if prior.sum_of_coefficients:
            yield "It has dummies for the sum of coefficients. "
        if prior.initial_observation:
            yield "It has a dummy for the initial observation. "
        if prior.pandemic:
            yield f"From {prior.pandemic}, the errors are scaled for the pandemic's volatility"
            yield from (cited_for("prior:pandemic"), ". ")


def _restrictions(result: Results) -> Iterator[Part]:
    if restrictions := result.settings.identification.restrictions:
        for shock, own in restrictions.items():
            yield f"For the {wording.shock_label(result, shock)} shock, we impose: "
            yield "; ".join(map(str, own))
            zero, dated = any(x.sign == "zero" for x in own), any(x.date for x in own)
            yield from (cited_for("sign:zero" * zero, "sign:narrative" * dated), ". ")
        yield "The estimates shown are those of the one draw that is nearest to all others"
        yield from (cited_for("sign:centre"), ". ")


def _transforms(result: Results) -> Iterator[str]:
    """A label names the series as it is after these steps: inflation, say, and not prices."""
    groups: dict[str, list[str]] = {}
    for name, variable in result.settings.named_series().items():
        removed = ["its mean"] * (variable.demean is True) + ["a linear trend"] * variable.detrend
        if isinstance(variable.demean, list) and variable.demean:
            removed.insert(0, f"a mean that shifts in {listed(variable.demean)}")
        steps = [_TRANSFORMS.get(variable.transform), removed and f"removing {listed(removed)}"]
        if how := ", then ".join(step for step in steps if step):
            groups.setdefault(how, []).append(wording.variable_label(result, name))
    for how, labels in groups.items():
        yield f"We obtain {listed(labels)} by {how}. "


def _draws(result: Results) -> Iterator[Part]:
    source, settings = selection.lead(result).source, result.settings
    yield f"Inference is based on {source_in_words(result)}"
    yield cited_for(f"draws:{source}")
    yield ", a method of irfbands. " if source in _OUR_OWN else ". "
    if source in DRAW_METHODS and not DRAW_METHODS[source].bayesian:
        sampling = settings.draws.resolved(source, settings)
        by_unit = settings.covariance.cluster == "unit"
        details = [
            _BY_UNIT if by_unit else _INNOVATIONS.get(str(sampling.innovations)),
            sampling.block_length and f"Blocks have {sampling.block_length} periods.",
            _RESELECTION.get(sampling.reselect_lags),
            _longer_lags(result, source),
        ]
        yield from (f"{sentence} " for sentence in details if sentence)
    if wording.is_bias_corrected(result, source):
        yield "The estimates shown are corrected for bias. "


def _longer_lags(result: Results, source: str) -> str:
    counts = selection.rows(result.tables["draw_counts"], source=source).iloc[0]
    if not counts.get("longer_draws", 0):
        return ""
    return (
        f"To allow for omitted dynamics, {counts.longer_draws / counts.draws:.0%} of the draws "
        f"come from the same model with {counts.longer_model}."
    )


def _band(result: Results) -> Iterator[Part]:
    yield f"We report the {_bands(result)}"
    yield cited_for(f"band:{selection.lead(result).method}")
    yield f", {_promise(result)}. "


def _bands(result: Results) -> str:
    lead, levels = selection.lead(result), result.settings.bands.levels
    percents = listed([wording.percent(level) for level in levels])
    plural = "s" if len(levels) > 1 else ""
    return f"{percents} {BAND_METHODS[lead.method].label} {_kind(lead.source)}{plural}"


def _kind(source: str) -> str:
    return "credible band" if wording.is_bayesian(source) else "confidence band"


def _promise(result: Results) -> str:
    lead, bands = selection.lead(result), result.settings.bands
    verb, subject = ("are", "each") if len(bands.levels) > 1 else ("is", "it")
    if not BAND_METHODS[lead.method].joint:
        return f"which {verb} not joint: the level does not apply to a whole path"
    horizons = result.bands.horizon
    return (
        f"which {verb} joint: {subject} is built to hold {_FAMILIES[bands.family]}, over horizons "
        f"{horizons.min()} to {horizons.max()}, with the stated "
        f"{'posterior ' if wording.is_bayesian(lead.source) else ''}probability"
    )
