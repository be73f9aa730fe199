"""Keeping BLAS to one thread.

Its matrices here are small, so more threads only contend with other jobs; and how it splits a sum
among threads would change the last digits of results from one machine to the next.
"""

from contextlib import AbstractContextManager
from functools import cache

import numpy  # noqa: F401 (loads the BLAS that is to be found)
from threadpoolctl import ThreadpoolController, threadpool_info


def single_blas_thread() -> AbstractContextManager[object]:
    return _controller().limit(limits=1, user_api="blas")


def blas_threads() -> int:
    """The most that any BLAS in this process may use."""
    return max(
        (each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"), default=1
    )


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()
