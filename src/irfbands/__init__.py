"""Joint confidence bands and path tests for impulse responses."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from irfbands.analysis import Result, analyze
    from irfbands.bands.arrays import Band, band
    from irfbands.data.reading.series import read_series
    from irfbands.direct import draw_responses
    from irfbands.draws.result import Draws
    from irfbands.errors import InputError, IrfbandsWarning

__version__ = "0.1.0"

__all__ = [
    "Band",
    "Draws",
    "InputError",
    "IrfbandsWarning",
    "Result",
    "analyze",
    "band",
    "draw_responses",
    "read_series",
]

# Each name is imported on first use, so that `import irfbands` loads no numerical library.
_HOMES = {
    "Band": "bands.arrays",
    "Draws": "draws.result",
    "InputError": "errors",
    "IrfbandsWarning": "errors",
    "Result": "analysis",
    "analyze": "analysis",
    "band": "bands.arrays",
    "draw_responses": "direct",
    "read_series": "data.reading.series",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'irfbands' has no attribute {name!r}")
    value = getattr(import_module(f"irfbands.{_HOMES[name]}"), name)
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
