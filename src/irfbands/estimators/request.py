"""What a draw method is given, and how its work is cut up.

Draws are made in chunks whose size depends on the model alone, so the numbers do not depend on how
many threads share them.
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cache
from typing import TypeVar

import numpy as np

from irfbands.config.draws import Sampling
from irfbands.config.model import CovarianceSettings
from irfbands.estimators.estimate import Estimate
from irfbands.kernels.lanes import padded

_CHUNK_NUMBERS = 1_000_000
_SHORTEST, _LONGEST = 128, 4096  # bounds on the longest chunk, in draws

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


class Stream(IntEnum):
    """The uses of random numbers. Bootstrap methods share theirs, which sharpens comparisons."""

    SAMPLES = 0
    BIAS = 1
    COVARIANCE = 2
    SLOPES = 3
    AUDIT = 4
    VOLATILITY = 5


@dataclass(frozen=True)
class Request:
    method: str
    estimate: Estimate
    sampling: Sampling
    seed: np.random.SeedSequence
    threads: int = 1
    covariance: CovarianceSettings = field(default_factory=CovarianceSettings)

    def __post_init__(self) -> None:
        sampling = self.sampling.resolved(self.method, self.estimate.specification)
        object.__setattr__(self, "sampling", sampling)

    def stream(self, use: Stream) -> np.random.SeedSequence:
        return np.random.SeedSequence(self.seed.entropy, spawn_key=(*self.seed.spawn_key, int(use)))

    def generator(self, use: Stream) -> np.random.Generator:
        return np.random.default_rng(self.stream(use))

    def chunks(self, count: int) -> list[slice]:
        """Long enough to make Python's share small, and 2ᵏ alike, so that threads share evenly."""
        fit = self.estimate.fit
        longest = _CHUNK_NUMBERS // (fit.lag_factor.size + fit.residuals.size)
        pieces = 1 << ((count - 1) // min(max(longest, _SHORTEST), _LONGEST)).bit_length()
        length = padded(-(-count // pieces))
        return [slice(first, min(first + length, count)) for first in range(0, count, length)]

    def map(self, work: Callable[[Task], Outcome], tasks: Sequence[Task]) -> list[Outcome]:
        """`work` must make no notes: they are collected on the calling thread only."""
        if self.threads == 1 or len(tasks) == 1:
            return [work(task) for task in tasks]
        pending, outcomes = enumerate(tasks), {}

        def take_turns() -> None:
            for number, task in pending:
                outcomes[number] = work(task)

        pool = _pool(self.threads - 1, os.getpid())
        others = [pool.submit(take_turns) for _ in range(self.threads - 1)]
        take_turns()
        for other in others:
            other.result()
        return [outcomes[number] for number in range(len(tasks))]


@cache
def _pool(workers: int, _process: int) -> ThreadPoolExecutor:
    """Kept, since a new thread is slow to get a core of its own. A forked process needs its own."""
    return ThreadPoolExecutor(workers)
