"""Telling a waiting user what is happening."""

import sys
from collections.abc import Iterable, Iterator
from functools import cache
from typing import TypeVar

Item = TypeVar("Item")

NOTICE_PREFIX = "irfbands: "
_PATIENCE = 2.0  # seconds


def watched(items: Iterable[Item], label: str, total: int | None = None) -> Iterator[Item]:
    """The items, with a bar in a terminal or a notebook once they have taken a while."""
    if not ("ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())):
        return iter(items)
    from tqdm import tqdm

    look = "{desc}: {percentage:3.0f}% |{bar:20}| {remaining} left"
    return iter(tqdm(items, label, total, leave=False, delay=_PATIENCE, bar_format=look))


@cache
def announce(text: str) -> None:
    """Once in each process."""
    print(NOTICE_PREFIX + text, file=sys.stderr, flush=True)
