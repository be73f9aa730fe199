"""Keeping BLAS to one thread.

Its matrices here are small, so more threads only contend with other jobs; and how it splits a sum
among threads would change the last digits of results from one machine to the next.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import numpy  # noqa: F401 (loads the BLAS that is to be found)
from threadpoolctl import LibController, ThreadpoolController, threadpool_info


@contextmanager
def single_blas_thread() -> Iterator[None]:
    """Threadpoolctl's own limit describes each library anew, which slows a small model down."""
    before = [(each, count) for each in _libraries() if (count := each.num_threads) != 1]
    try:
        for library, _ in before:
            library.set_num_threads(1)
        yield
    finally:
        for library, count in before:
            library.set_num_threads(count)


def blas_threads() -> int:
    """The most that any BLAS in this process may use."""
    return max(
        (each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"), default=1
    )


@cache
def _libraries() -> list[LibController]:
    return ThreadpoolController().select(user_api="blas").lib_controllers
