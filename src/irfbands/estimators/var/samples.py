"""Bootstrap samples: the process that generates them, and their random numbers."""

from dataclasses import dataclass, replace

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.estimators.request import Request, Stream
from irfbands.estimators.var.fit import VarFit
from irfbands.identification.instrument import fitted_instrument
from irfbands.identification.interface import identify
from irfbands.kernels.lanes import LANES, padded
from irfbands.kernels.random_bits import raw_bits
from irfbands.kernels.sampling import Process, Words, simulate
from irfbands.uncertainty.innovations import resampling_for


@dataclass(frozen=True)
class Sampler:
    process: Process
    seed: np.random.SeedSequence
    instrument: Floats | None = None
    """For a proxy VAR: the value that goes with each row of the pool."""

    def words(self, chunk: slice) -> Words:
        """Each block of draws has its own stretch of one stream, so more draws extend a run."""
        scheme, count = self.process.resampling, chunk.stop - chunk.start
        each = int(scheme.words[-1]) + (2 if scheme.volatility is None else 3)
        raw = raw_bits(self.seed, chunk.start * each // 2, padded(count) * each // 4)
        return Words(raw.view("<u4").reshape(-1, each, LANES), count)

    def samples(self, chunk: slice) -> Floats:
        """(draws, periods, K)"""
        return simulate(self.process, self.words(chunk))

    def instruments(self, words: Words) -> Floats:
        """(draws, periods - p)"""
        assert self.instrument is not None
        return self.instrument[self.process.resampling.rows(words)]


def sampler_for(
    request: Request, model: VarFit, scale: Floats | float = 1.0, stream: Stream = Stream.SAMPLES
) -> Sampler:
    """Samples from `model`, whose series are in units of `scale`.

    The residuals are scaled up for the degrees of freedom that the fit took (Stine 1987).
    """
    residuals = model.residuals * np.sqrt(model.periods / model.freedom)
    estimate = request.estimate
    if estimate.structure.pattern is not None:
        restricted = generating_factor(request, model, scale)
        residuals = residuals @ np.linalg.solve(model.factor.T, restricted.T)
    instrument = None
    if estimate.specification.design == "proxy_var":
        # The instrument is resampled in the same blocks as the residuals.
        both = np.column_stack([residuals, fitted_instrument(model)])
        scheme = resampling_for(both, request)
        scheme, instrument = replace(scheme, pool=scheme.pool[:, :-1]), scheme.pool[:, -1]
    else:
        scheme = resampling_for(residuals, request)
    drift = model.design.controls[model.lags :] @ model.control_coefficients
    data = model.design.values[: -1 if request.sampling.initial == "random" else model.lags]
    return Sampler(Process(model.slopes, drift, scheme, data), request.stream(stream), instrument)


def generating_factor(request: Request, model: VarFit, scale: Floats | float) -> Floats:
    """Of the samples' innovations, which obey over-identifying restrictions as residuals do not."""
    estimate = request.estimate
    if estimate.structure.pattern is None:
        return model.factor
    near = estimate.impact / np.reshape(scale, (-1, 1))
    impact = identify(estimate.structure, model.slopes, model.factor, near)
    return np.linalg.cholesky(impact @ impact.T)
