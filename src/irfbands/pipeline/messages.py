"""How a user's mistake, or the cause of a crash, reaches the terminal from inside the workflow."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from irfbands.base.errors import InputError

ERROR_PREFIX = "irfbands error: "
CRASH_PREFIX = "irfbands stopped: "
LESS_MEMORY = "Run again with more memory, fewer --cores, or fewer draws (draws.n)."


def report_crash(text: str) -> None:
    sys.stderr.write(f"{CRASH_PREFIX}{text}\n")  # in one piece, since other jobs print too
    sys.stderr.flush()


def job_name(snakemake: Any) -> str:
    """Such as "draw_responses (monetary, posterior)"."""
    wildcards = ", ".join(snakemake.wildcards)
    return f"{snakemake.rule} ({wildcards})" if wildcards else snakemake.rule


@contextmanager
def stopping_on_mistakes() -> Iterator[None]:
    """End the process with one line and no traceback."""
    try:
        yield
    except InputError as error:
        print(ERROR_PREFIX + " ".join(str(error).splitlines()), file=sys.stderr, flush=True)
        raise SystemExit(2) from None
