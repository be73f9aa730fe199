"""Draws that could not be computed."""

from dataclasses import replace

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import NEGLIGIBLE
from irfbands.base.errors import InputError
from irfbands.estimators.request import Request
from irfbands.uncertainty.draws import BY_DRAW, Draws

_FEW = 0.01


def without_failures(request: Request, draws: Draws) -> Draws:
    """Leave out, count and report the draws that could not be computed or that overflow."""
    last = np.abs(draws.paths[:, -1])
    if (last < NEGLIGIBLE).any():
        for cells in draws.paths.swapaxes(0, 1):
            cells[np.abs(cells) < NEGLIGIBLE] = 0
    finite = last < 1e100
    if not finite.all():
        usable = np.asarray(finite.all(axis=(1, 2)))
        arrays = {key: getattr(draws, key) for key in BY_DRAW}
        kept = {key: array[usable] for key, array in arrays.items() if array is not None}
        if "weights" in kept:
            kept["weights"] /= kept["weights"].sum()
        if draws.models is not None:
            kept["models"] = draws.models.take(usable)
        kept["longer_draws"] = int(usable[len(usable) - draws.longer_draws :].sum())
        if draws.search is not None:
            kept["search"] = replace(draws.search, risk=draws.search.risk[usable])
        draws = replace(draws, effective=min(draws.effective, int(usable.sum())), **kept)
    failed = request.sampling.n - len(draws.paths)
    if unexplained := failed - draws.failed:
        require_enough(request, request.sampling.n - unexplained)
        (notes.warn if unexplained > _FEW * request.sampling.n else notes.inform)(
            f"{_failures(request, unexplained)}. They are left out, which may narrow the bands."
        )
    return replace(draws, failed=failed) if unexplained else draws


def require_enough(request: Request, usable: int) -> None:
    if usable < max(request.sampling.n / 2, 2):
        raise InputError(
            f"{_failures(request, request.sampling.n - usable)}. Use fewer lags, a longer sample "
            "or stationary series."
        )


def _failures(request: Request, count: int) -> str:
    return (
        f"{request.method}: {count} of {request.sampling.n} draws failed, since their sample was "
        "singular, their responses overflowed or the search for their impact did not converge"
    )
