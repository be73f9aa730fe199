"""How a user's mistake reaches the terminal from inside the workflow."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from irfbands.base.errors import InputError

ERROR_PREFIX = "irfbands error: "


@contextmanager
def stopping_on_mistakes() -> Iterator[None]:
    """End the process with one line and no traceback."""
    try:
        yield
    except InputError as error:
        print(ERROR_PREFIX + " ".join(str(error).splitlines()), file=sys.stderr, flush=True)
        raise SystemExit(2) from None
