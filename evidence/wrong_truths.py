"""A few series of a large economy, as the truth.

The economy is a state space, x_t = F x_{t-1} + e_t and y_t = C x_t. The steady state of the Kalman
filter turns it into y_t = Σ Ψ_h u_{t-h}, where u_t is the error in forecasting y_t from its own
past. The Ψ_h are the responses of the series' own VAR of infinite order, which a fitted VAR and
projections both try to estimate.
"""

from dataclasses import dataclass, replace
from functools import cache

import h5py
import numpy as np
import pandas as pd
from scipy.linalg import block_diag
from scipy.signal import fftconvolve

from evidence.truths import Innovations, fitted_truth, real_series, reference_file
from evidence.wrong_models import WRONG_MODELS, WrongModel
from irfbands.base.arrays import Floats
from irfbands.estimators.var.dynamics import companion

_FACTORS = 6
_PRESAMPLE = 100  # periods that a factor model runs before a sample starts
_FILTER_STEPS = 2000


@dataclass(frozen=True)
class StateSpace:
    transition: Floats
    noise: Floats
    """The covariance of e_t."""
    loadings: Floats

    def moving_average(self, horizon: int) -> tuple[Floats, Floats]:
        """The Ψ_h, and the Cholesky factor of the covariance of u_t."""
        transition, loadings, variance = self.transition, self.loadings, self.noise
        for _ in range(_FILTER_STEPS):
            errors = loadings @ variance @ loadings.T
            gain = np.linalg.solve(errors, loadings @ variance).T
            updated = transition @ (variance - gain @ errors @ gain.T) @ transition.T + self.noise
            variance = (updated + updated.T) / 2
        responses = [np.eye(len(errors))]
        for _ in range(horizon):
            gain = transition @ gain
            responses.append(loadings @ gain)
        return np.array(responses), np.linalg.cholesky(errors)


@dataclass(frozen=True)
class WrongTruth(Innovations):
    responses: Floats
    """The Ψ_h, as far as a sample and its presample reach."""
    mean: Floats
    """(periods, K): the series without any shock."""
    presample: int

    def draw_shocks(self, errors: str, generator: np.random.Generator) -> Floats:
        """After Gaussian ones for the presample."""
        earlier = generator.standard_normal((self.presample, len(self.factor)))
        return np.concatenate([earlier, super().draw_shocks(errors, generator)])

    def reduced(self, horizon: int) -> Floats:
        return self.responses[: horizon + 1]

    def series(self, innovations: Floats) -> Floats:
        moves = fftconvolve(self.responses, innovations[:, None, :], axes=0).sum(axis=2)
        return self.mean + moves[self.presample : len(innovations)]


@cache
def wrong_truth(name: str) -> WrongTruth:
    model = WRONG_MODELS[name]
    truth = {"factors": _factors, "part": _part, "published": _published}[model.kind](model)
    if model.periods is None or model.kind == "published":
        return truth
    shocks = truth.shocks[: model.periods]
    shocks = shocks @ np.linalg.inv(np.linalg.cholesky(shocks.T @ shocks / len(shocks))).T
    return replace(truth, shocks=shocks, mean=truth.mean[: model.periods])


def _truth(
    space: StateSpace, model: WrongModel, shocks: Floats, mean: Floats | None = None
) -> WrongTruth:
    """Without a `mean`, the samples start after a presample."""
    presample = _PRESAMPLE if mean is None else 0
    responses, factor = space.moving_average(presample + len(shocks))
    mean = np.zeros(shocks.shape) if mean is None else mean
    return WrongTruth(factor, shocks, model.year, responses, mean, presample)


def _part(model: WrongModel) -> WrongTruth:
    """The samples start from the data's first values."""
    frame = real_series(model.data, model.variables)
    large = fitted_truth(frame.to_numpy(), model.lags, model.year)
    seen, rest = frame.columns.get_indexer(model.observed), np.eye(large.slopes.shape[1])
    noise = rest[: frame.shape[1]].T @ large.factor
    space = StateSpace(companion(large.slopes), noise @ noise.T, rest[seen])
    shocks = fitted_truth(frame.to_numpy()[:, seen], model.lags, model.year).shocks
    return _truth(space, model, shocks, large.series(0 * large.shocks)[model.lags :, seen])


def _factors(model: WrongModel) -> WrongTruth:
    """Principal components follow a VAR, and each series' own noise an autoregression."""
    panel = _stationary_panel(model)
    values, seen = panel.to_numpy(), panel[list(model.observed)].to_numpy()
    factors = np.linalg.svd(values, full_matrices=False)[0][:, :_FACTORS]
    loadings = np.linalg.lstsq(factors, seen)[0].T
    blocks = [factors, *(seen - factors @ loadings.T).T[..., None]]
    fits = [fitted_truth(block, model.lags, model.year) for block in blocks]
    space = _factor_space([(fit.slopes, fit.factor) for fit in fits], loadings)
    return _truth(space, model, fitted_truth(seen, model.lags, model.year).shocks)


def _stationary_panel(model: WrongModel) -> pd.DataFrame:
    """The complete series of FRED-QD or FRED-MD, by their transform codes and standardised.

    Interest rates, unemployment and inflation stay in levels, as they do in a VAR.
    """
    table = pd.read_csv(reference_file(model.data["file"]), index_col=0)
    codes = table[table.index.str.lower().str.startswith("transform", na=False)].iloc[0]
    table = table[table.index.str.contains("/", na=False)]
    table.index = pd.to_datetime(table.index).to_period("M" if model.year == 12 else "Q")
    logged = np.log(table.where(table > 0))
    panel = table.where(np.broadcast_to(codes < 4, table.shape), logged.diff())
    panel = panel.loc[model.data["start"] : model.data["end"]].dropna(axis=1)
    return (panel - panel.mean()) / panel.std()


def _factor_space(blocks: list[tuple[Floats, Floats]], loadings: Floats) -> StateSpace:
    """`blocks` has the slopes and the residual factor of the factors, and then of each series."""
    current = [np.eye(*slopes.shape) for slopes, _ in blocks]
    noise = block_diag(*(own.T @ factor for own, (_, factor) in zip(current, blocks, strict=True)))
    return StateSpace(
        block_diag(*(companion(slopes) for slopes, _ in blocks)),
        noise @ noise.T,
        np.hstack([loadings @ current[0], block_diag(*current[1:])]),
    )


def _published(model: WrongModel) -> WrongTruth:
    """The observed shock is the one that moves the first series most on impact."""
    slopes, covariance, loadings, own_slopes, own_sd = _published_parameters(model)
    own = [(x[None], np.array([[sd]])) for x, sd in zip(own_slopes, own_sd, strict=True)]
    space = _factor_space([(slopes, np.linalg.cholesky(covariance)), *own], loadings)
    moved = np.zeros((1, len(space.noise)))
    moved[0, :_FACTORS] = covariance @ loadings[0] / np.sqrt(loadings[0] @ covariance @ loadings[0])
    space = StateSpace(
        block_diag(0, space.transition),
        np.block([[np.ones((1, 1)), moved], [moved.T, space.noise]]),
        block_diag(1, space.loadings),
    )
    return _truth(space, model, np.zeros((model.periods or 0, len(space.loadings))))


def _published_parameters(model: WrongModel) -> list[Floats]:
    levels, path = np.load(reference_file("studies/lpw_dfm_levels.npz")), model.data["file"]
    keys = ("Phi", "Sigma_eta", "Lambda", "delta", "sigma_v")
    if path.endswith(".npz"):
        names, arrays = list(levels["names"]), [levels[key] for key in keys]
    else:
        with h5py.File(reference_file(path)) as file:
            arrays = [np.squeeze(file["DF_model"][key]).T for key in keys]
        names = list(levels["names_2020"])
    rows = [names.index(name) for name in model.observed]
    return [arrays[0][:_FACTORS], arrays[1], *(each[rows] for each in arrays[2:])]
