"""Remarks that travel with a result: what was trimmed, dropped or found doubtful.

Any layer calls `warn` or `inform`. A pipeline stage gathers the notes with `collecting` and stores
them in its artifact, from where they reach the report. Outside a stage, a warning is an ordinary
Python warning and information goes to the `irfbands` logger.
"""

import logging
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Literal

from irfbands.base.errors import IrfbandsWarning


@dataclass(frozen=True)
class Note:
    level: Literal["info", "warning"]
    text: str


_collected: ContextVar[list[Note] | None] = ContextVar("notes", default=None)


def warn(text: str) -> None:
    """Say that a result may be unreliable."""
    emit(Note("warning", text))


def inform(text: str) -> None:
    """Say what was done, where the settings alone do not tell."""
    emit(Note("info", text))


def emit(note: Note) -> None:
    collected = _collected.get()
    if collected is not None:
        if note not in collected:
            collected.append(note)
    elif note.level == "warning":
        warnings.warn(note.text, IrfbandsWarning, stacklevel=_depth_of_caller())
    else:
        logging.getLogger("irfbands").info(note.text)


def _depth_of_caller() -> int:
    """The `stacklevel`, for `emit`, of the user's own line."""
    depth, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("irfbands."):
        depth, frame = depth + 1, frame.f_back
    return depth


@contextmanager
def collecting() -> Iterator[list[Note]]:
    """Gather the notes made on this thread, each once, instead of showing them."""
    collected: list[Note] = []
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)
