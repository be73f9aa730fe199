"""Keeping BLAS to one thread.

Its matrices here are small, so more threads only contend with other jobs; and how it splits a sum
among threads would change the last digits of results from one machine to the next.
"""

from contextlib import AbstractContextManager
from functools import cache

import numpy  # noqa: F401 (loads the BLAS that is to be found)
from threadpoolctl import ThreadpoolController


def single_blas_thread() -> AbstractContextManager[object]:
    return _controller().limit(limits=1, user_api="blas")


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()
