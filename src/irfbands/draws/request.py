"""What a draw method is given, and how its work is cut up.

Draws are made in chunks of a fixed size, each with a random stream of its own. The numbers then
depend on the seed alone, and not on how many threads share the chunks.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TypeVar

import numpy as np

from irfbands.config.draws import Sampling
from irfbands.config.model import CovarianceSettings
from irfbands.estimation import Estimate

CHUNK = 256

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


class Stream(IntEnum):
    """The uses of random numbers. Bootstrap methods share theirs, which sharpens comparisons."""

    SAMPLES = 0
    BIAS = 1
    COVARIANCE = 2
    SLOPES = 3


@dataclass(frozen=True)
class Request:
    method: str
    estimate: Estimate
    sampling: Sampling
    seed: np.random.SeedSequence
    threads: int = 1
    covariance: CovarianceSettings = field(default_factory=CovarianceSettings)

    def generator(self, stream: Stream, part: int = 0) -> np.random.Generator:
        key = (*self.seed.spawn_key, int(stream), part)
        return np.random.default_rng(np.random.SeedSequence(self.seed.entropy, spawn_key=key))

    def map(self, work: Callable[[Task], Outcome], tasks: Sequence[Task]) -> list[Outcome]:
        """`work` must make no notes: they are collected on the calling thread only."""
        if self.threads == 1 or len(tasks) == 1:
            return [work(task) for task in tasks]
        with ThreadPoolExecutor(self.threads) as pool:
            return list(pool.map(work, tasks))


def chunks(count: int) -> list[slice]:
    return [slice(first, min(first + CHUNK, count)) for first in range(0, count, CHUNK)]
