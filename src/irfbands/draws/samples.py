"""Bootstrap samples: the process that generates them, and their random picks."""

from dataclasses import dataclass

import numpy as np

from irfbands.arrays import Floats
from irfbands.draws.innovations import Scheme, resampling_scheme
from irfbands.draws.request import CHUNK, Request, Stream
from irfbands.identification.impact import identify
from irfbands.kernels.bootstrap import Picks, Process, simulate
from irfbands.models.var import VarFit


@dataclass(frozen=True)
class Sampler:
    request: Request
    process: Process
    scheme: Scheme
    stream: Stream

    def picks(self, chunk: slice) -> Picks:
        """A whole chunk is always drawn, so that more draws extend a run and do not change it."""
        generator = self.request.generator(self.stream, chunk.start // CHUNK)
        innovations = self.scheme.pick(generator, CHUNK).T
        starts = np.zeros(CHUNK, np.uint32)
        if self.request.sampling.initial == "random":
            starts = generator.integers(len(self.process.drift), size=CHUNK, dtype=np.uint32)
        count = chunk.stop - chunk.start
        return Picks(innovations[:count], starts[:count])

    def samples(self, chunk: slice) -> Floats:
        """(draws, periods, K)"""
        return simulate(self.process, self.picks(chunk))


def sampler_for(
    request: Request, model: VarFit, scale: Floats | float = 1.0, stream: Stream = Stream.SAMPLES
) -> Sampler:
    """Samples from `model`, whose series are in units of `scale`.

    The residuals are scaled up for the degrees of freedom that the fit took (Stine 1987).
    """
    residuals = model.residuals * np.sqrt(model.periods / model.freedom)
    estimate = request.estimate
    if estimate.structure.pattern is not None:
        # The samples must obey over-identifying restrictions, and the residuals do not.
        near = estimate.impact / np.reshape(scale, (-1, 1))
        impact = identify(estimate.structure, model.slopes, model.factor, near)
        restricted = np.linalg.cholesky(impact @ impact.T)
        residuals = residuals @ np.linalg.solve(model.factor.T, restricted.T)
    scheme = resampling_scheme(residuals, request.sampling)
    drift = model.design.controls[model.lags :] @ model.control_coefficients
    process = Process(model.slopes, drift, scheme.pool, model.design.values)
    return Sampler(request, process, scheme, stream)
