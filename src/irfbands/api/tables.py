"""The tables of a result, some of which are computed when they are first read."""

from collections import UserDict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from threading import Lock
from typing import Any

import pandas as pd

from irfbands.base import notes
from irfbands.base.threads import single_blas_thread


@dataclass
class _Waiting:
    """A stage that has yet to run. Once it has, it lets go of the draws that it reads."""

    compute: Callable[[], Mapping[str, pd.DataFrame]] | None
    made: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    lock: Lock = field(default_factory=Lock)

    def table(self, name: str) -> pd.DataFrame:
        with self.lock:
            if self.compute is not None:
                # Its notes would repeat those of the bands, which came with the call.
                with notes.collecting(), single_blas_thread():
                    self.made, self.compute = self.compute(), None
        return self.made[name]


class Tables(UserDict[str, Any]):
    """A deep copy or a pickle of it is a plain dictionary of all the tables."""

    def promise(
        self, names: Iterable[str], compute: Callable[[], Mapping[str, pd.DataFrame]]
    ) -> None:
        self.data |= dict.fromkeys(names, _Waiting(compute))

    def __getitem__(self, name: str) -> pd.DataFrame:
        held = self.data[name]
        return held.table(name) if isinstance(held, _Waiting) else held

    def __or__(self, other: Any) -> Any:
        return dict(self) | dict(other)

    def __ror__(self, other: Any) -> Any:
        return dict(other) | dict(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)

    def __repr__(self) -> str:
        return f"<tables: {', '.join(self)}>"
