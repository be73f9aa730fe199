"""One message for whatever a library raises on a damaged file."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from irfbands.base.errors import InputError


@contextmanager
def refusing_damage(message: str) -> Iterator[None]:
    """The libraries' warnings are hidden too, since they concern parts that are not read."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as fault:  # a panic in a Rust library is no Exception
        raise InputError(message) from fault
