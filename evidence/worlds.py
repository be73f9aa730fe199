"""The worlds of the evidence: a real-data process, and the series that identify its shock."""

from dataclasses import replace

import numpy as np

from evidence.cases import Case
from evidence.processes import PROCESSES
from evidence.truths import Innovations, Truth, truth_of
from evidence.wrong_models import WRONG_MODELS
from evidence.wrong_truths import WrongTruth, wrong_truth
from irfbands.base.arrays import Floats
from irfbands.config.model import Specification
from irfbands.estimators.design import Design, design_from_arrays
from irfbands.estimators.model import structure_for
from irfbands.estimators.var.dynamics import roots
from irfbands.estimators.world import World
from irfbands.identification.reduced_form import ReducedForm, moving_average
from irfbands.identification.scheme import scheme_of
from irfbands.identification.structure import structural_responses
from irfbands.studies.replication.experiments.kilian import bivariate
from irfbands.studies.worlds import var_world

_OUTLIER = 12  # standard deviations
_EXPLOSIVE = 1.02  # the largest root
_NOISE = 0.7  # in an instrument, in units of the shock
_NONZERO = 0.1  # the share of periods in which a sparse placebo has a value
_EVENT_SIZE = 2.0  # in standard deviations of the shock


def analysis_of(case: Case) -> Specification:
    """By default with the true lags; or for a wrong model with those of a year, and at least 2."""
    if real := PROCESSES.get(case.process):
        lags, horizon = real.lags, real.horizon
    elif wrong := WRONG_MODELS.get(case.process):
        lags, horizon = max(wrong.year, 2), wrong.horizon
    else:
        lags, horizon = int(case.process[1]), 10
    model = {"lags": lags, **case.keys.get("model", {})}
    return Specification.parse({**case.keys, "model": model, "horizon": horizon})


def world_of(case: Case, specification: Specification) -> World:
    if case.process in WRONG_MODELS:
        return wrong_world(case, specification)
    if case.process not in PROCESSES:
        process = bivariate(case.persistence, int(case.process[1]), case.errors)
        return var_world(process, case.rows, specification)
    truth = truth_of(case.process)
    if case.rows:  # of Gaussian shocks, for which only the length counts
        truth = replace(truth, shocks=truth.shocks[: case.rows - len(truth.initial)])
    if case.series is not None:
        make = external_world if specification.identification.external else placebo_world
        return make(truth, case.errors, specification, case.series)
    if case.fault == "restrictions":  # the truth is the unrestricted fit
        specification = Specification(horizon=specification.horizon)
    if case.fault == "explosive":
        size, states = truth.slopes.shape
        growth = _EXPLOSIVE / np.abs(roots(truth.slopes)).max()
        truth = replace(truth, slopes=truth.slopes * growth ** (np.arange(states) // size + 1))
    world = system_world(truth, case.errors, specification)
    return _with_outliers(world, truth) if case.fault == "outliers" else world


def wrong_world(case: Case, specification: Specification) -> World:
    """Where the first series is an observed shock, only the others' responses to it are judged."""
    truth = wrong_truth(case.process)
    if case.series is not None:
        return external_world(truth, case.errors, specification, case.series)
    names, responses = names_of(truth), truth.reduced(specification.horizon) @ truth.factor
    exogenous = specification.identification.traits.exogenous

    def sample(generator: np.random.Generator) -> Design:
        values = truth.series(truth.draw_shocks(case.errors, generator) @ truth.factor.T)
        if not exogenous:
            return design_from_arrays(values, names, "c")
        design = design_from_arrays(values[:, 1:], names[1:], "c", [(names[0], values[:, 0])])
        return replace(design, exogenous=names[:1])

    if exogenous:
        return World(sample, responses[:, 1:, :1])
    if WRONG_MODELS[case.process].kind == "published":
        responses[:, 0] = responses[..., 1:] = np.nan
    return World(sample, responses)


def _with_outliers(world: World, truth: Truth) -> World:
    """Late in the sample, the first shock falls and rebounds, as output did in 2020."""

    def sample(generator: np.random.Generator) -> Design:
        design = world.sample(generator)
        design.values[-20] -= _OUTLIER * truth.factor[:, 0]
        design.values[-19] += _OUTLIER * truth.factor[:, 0]
        return design

    return replace(world, sample=sample)


def names_of(truth: Innovations) -> tuple[str, ...]:
    return tuple(f"y{number + 1}" for number in range(len(truth.factor)))


def system_world(truth: Truth, errors: str, specification: Specification) -> World:
    """The innovations obey any over-identifying restrictions of the scheme."""
    names = names_of(truth)
    structure, reduced = (
        structure_for(specification, names),
        ReducedForm(truth.slopes, truth.factor),
    )
    impact = scheme_of(structure).impact(reduced)
    restricted = scheme_of(structure).restricted_factor(reduced, impact)
    factor = truth.factor if restricted is None else impact

    def sample(generator: np.random.Generator) -> Design:
        values = truth.series(truth.draw_shocks(errors, generator) @ factor.T)
        return design_from_arrays(values, names, specification.model.trend)

    paths = moving_average(truth.slopes, specification.horizon)
    return World(sample, structural_responses(structure, paths, impact))


def placebo_world(truth: Truth, errors: str, specification: Specification, series: str) -> World:
    """A first variable that nothing responds to. Only the responses to it are judged."""
    names = ("placebo", *names_of(truth))

    def sample(generator: np.random.Generator) -> Design:
        values = truth.series(truth.draw_shocks(errors, generator) @ truth.factor.T)
        values = np.column_stack([_placebo(series, len(values), generator), values])
        return design_from_arrays(values, names, specification.model.trend)

    responses = np.full((specification.horizon + 1, len(names), len(names)), np.nan)
    responses[:, 1:, 0] = 0
    return World(sample, responses)


def external_world(
    truth: Truth | WrongTruth, errors: str, specification: Specification, series: str
) -> World:
    """The external series measures the first Cholesky shock, or is a placebo.

    `series` is `noisy`, `dense` or `sparse`, or the number of events in a series of ones and zeros.
    """
    names, periods = names_of(truth), len(truth.shocks)
    effect = {"noisy": 1 / (1 + _NOISE**2), "dense": 0, "sparse": 0}.get(series, _EVENT_SIZE)

    def sample(generator: np.random.Generator) -> Design:
        shocks = truth.draw_shocks(errors, generator)
        if series.isdecimal():
            dates = generator.choice(periods - specification.horizon, int(series), replace=False)
            external = np.isin(np.arange(periods), dates).astype(float)
            shocks[:, 0] += _EVENT_SIZE * external
        elif effect:
            external = shocks[-periods:, 0] + _NOISE * generator.standard_normal(periods)
        else:
            external = _placebo(series, periods, generator)
        design = design_from_arrays(truth.series(shocks @ truth.factor.T), names, "c")
        before = np.full(len(design.values) - periods, 0 if series.isdecimal() else np.nan)
        return replace(design, external=np.concatenate([before, external]), external_name="z")

    responses = truth.reduced(specification.horizon) @ truth.factor[:, :1]
    instrumented = scheme_of(structure_for(specification, names, "z")).instrumented
    return World(sample, responses / responses[0, 0] if instrumented else responses * effect)


def _placebo(series: str, periods: int, generator: np.random.Generator) -> Floats:
    values = generator.standard_normal(periods)
    return values if series == "dense" else values * (generator.random(periods) < _NONZERO)
