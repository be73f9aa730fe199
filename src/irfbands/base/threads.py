"""Sharing work among threads, and keeping BLAS to one.

Its matrices here are small, so more threads only contend with other jobs; and how it splits a sum
among threads would change the last digits of results from one machine to the next.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache
from typing import TypeVar

import scipy.linalg  # noqa: F401 (NumPy and SciPy each bring a BLAS, found only once loaded)
from threadpoolctl import ThreadpoolController, threadpool_info

from irfbands.base.progress import watched

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


def in_threads(
    work: Callable[[Task], Outcome], tasks: Sequence[Task], threads: int, label: str
) -> list[Outcome]:
    """`work` must make no notes: they are collected on the calling thread only."""
    if threads == 1 or len(tasks) == 1:
        return [work(task) for task in watched(tasks, label)]
    with ThreadPoolExecutor(threads) as pool:
        return list(watched(pool.map(work, tasks), label, len(tasks)))


def single_blas_thread() -> AbstractContextManager[object]:
    return _controller().limit(limits=1, user_api="blas")


def blas_threads() -> int:
    """The most that any BLAS in this process may use."""
    return max(
        (each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"), default=1
    )


_controller = cache(ThreadpoolController)
