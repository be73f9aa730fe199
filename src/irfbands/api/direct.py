"""Draws straight from an array or a frame, for users who build their own bands."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from irfbands.base.threads import single_blas_thread
from irfbands.config.draws import DEFAULT_SEED, Run, Sampling
from irfbands.config.methods import DRAW_METHODS
from irfbands.config.model import CovarianceSettings, Specification
from irfbands.config.section import check_name
from irfbands.config.series import Cleaning
from irfbands.config.validity.draws import check_draws, check_longer_methods
from irfbands.data.cleaning import clean
from irfbands.data.frames import as_frame, as_matrix, default_names, is_table
from irfbands.estimators.design import Design, build_design, design_from_arrays
from irfbands.estimators.draws import draw
from irfbands.estimators.model import estimate_model, review
from irfbands.estimators.request import Request
from irfbands.uncertainty.draws import Draws

_RESTRICTING = ("rank", "in_relations", "foreign", "drop_lags")


def draw_responses(
    series: pd.DataFrame | ArrayLike,
    lags: int | str = "aic",
    horizon: int = 20,
    method: str | None = None,
    n: int = 2000,
    seed: int = DEFAULT_SEED,
    *,
    estimator: str = "var",
    trend: str = "c",
    max_lags: int | None = None,
    prior: Mapping[str, Any] | None = None,
    identification: str | Mapping[str, Any] = "cholesky",
    cumulate: Sequence[str] = (),
    threads: int = 1,
    **options: Any,
) -> Draws:
    """Estimate a model, and draw its impulse responses.

    Parameters
    ----------
    series
        Shape (periods, variables), oldest first, in the Cholesky order. The columns of an array
        are named y1, y2 and so on.
    lags, estimator, trend, max_lags, prior
        As under `model` in the config.
    horizon
        Responses are drawn at horizons 0 to this one.
    method
        A draw method. By default the recommended one.
    n
        The number of draws.
    seed
        The same seed gives the same draws, here and in the pipeline.
    identification
        A scheme's name, or a mapping as under `identification` in the config.
    cumulate
        Variables whose responses are summed over horizons.
    threads
        The draws do not depend on it.
    **options
        Other keys under `draws` in the config, such as `innovations`; and `rank`,
        `in_relations`, `foreign` and `drop_lags`, as under `model`.

    Raises
    ------
    InputError
        For a mistake in the data or the settings.
    """
    scheme = {"scheme": identification} if isinstance(identification, str) else identification
    model: dict[str, Any]
    model = {"estimator": estimator, "lags": lags, "trend": trend, "max_lags": max_lags}
    model |= {"prior": prior} | {key: options.pop(key) for key in _RESTRICTING if key in options}
    if model.get("in_relations") == "constant" and trend == "c":
        del model["trend"]
    specification = Specification.parse(
        {"model": model, "identification": scheme, "horizon": horizon, "cumulate": cumulate}
    )
    kind, sampling = specification.kind, Sampling.parse({"n": n, **options})
    method = check_name(kind.recommended if method is None else method, DRAW_METHODS, "draw method")
    pivot = kind.pivot_covariance if DRAW_METHODS[method].pivotal else None
    covariance = CovarianceSettings.parse({"method": pivot or "standard"})
    check_draws(specification, covariance, method, sampling)
    check_longer_methods(specification.kind, sampling, [method])
    run = Run.parse({"seed": seed, "threads": threads})
    with single_blas_thread():
        estimate = estimate_model(_design(series, specification), specification)
        review(estimate)
        stream = np.random.SeedSequence(run.seed)
        return draw(Request(method, estimate, sampling, stream, run.threads, covariance))


def _design(series: pd.DataFrame | ArrayLike, specification: Specification) -> Design:
    if not (is_table(series) or isinstance(series, str)):
        values = as_matrix(series)
        # Cleaning would change nothing here, and takes longer than a small model's draws.
        if np.isfinite(values).all() and (values != values[0]).any(axis=0).all():
            names = tuple(default_names(values.shape[1]))
            return design_from_arrays(values, names, specification.model.terms)
    return build_design(clean(as_frame(series), Cleaning()), specification.model)
