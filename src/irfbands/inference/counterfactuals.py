"""Responses to a shock while other shocks hold one variable still.

With x the responses to the shock and Θ those to the offsetting shocks ν, they are x + Θ ν. Each
becomes a further shock of its source, so that bands and tests apply as they are.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from irfbands.base import notes
from irfbands.base.arrays import Flags, Floats
from irfbands.config.counterfactuals import Counterfactual, Counterfactuals, added_shocks
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.draws import Draws

Content = TypeVar("Content", bound=Covariance | Draws)
Names = tuple[Sequence[str], Sequence[str]]
"""Of the responses and of the shocks."""

_STEP = 1e-30  # an imaginary step gives the derivative without any rounding (Squire and Trapp 1998)
_EXPLOSIVE = 10  # the largest gap that is offset, over the largest response without any offset
_MANY = 0.01  # of the draws, which are enough to move the limits of a joint band


class Held(NamedTuple):
    responses: Floats
    """(..., H + 1, K, S'), to the shocks that are not among the offsetting ones."""
    offsets: Floats
    """(..., periods, J, S'): the offsetting shocks, as multiples of the reported ones."""
    unstable: Flags
    """(..., S'): whether new offsets in each period grow ever larger."""


def held_still(paths: Floats, names: Names, settings: Counterfactual) -> Held:
    """`paths` are (..., H + 1, K, S), and may be complex."""
    variables, shocks = names
    row, by = variables.index(settings.hold), [shocks.index(name) for name in settings.by]
    policy, responses = paths[..., by], np.delete(paths, by, axis=-1)
    own = policy[..., row, :]
    if settings.timing == "impact":
        # The least squares of McKay and Wolf (2023), with the same weight on every horizon.
        offsets = -np.linalg.solve(own.mT @ own, own.mT @ responses[..., row, :])[..., None, :, :]
        return Held(
            responses + policy @ offsets, offsets, np.zeros(offsets[..., 0, 0, :].shape, bool)
        )
    # Several shocks share the work so that the sum of their squares is least.
    shares = own[..., 0, :] / np.square(own[..., 0, :]).sum(axis=-1, keepdims=True)
    unit, steps = policy @ shares[..., None, :, None], paths.shape[-3]
    gaps, plain = np.empty_like(responses[..., row, :]), np.abs(responses[..., row, :]).max(axis=-2)
    for step in range(steps):
        gaps[..., step, :] = responses[..., step, row, :]
        responses[..., step:, :, :] -= (
            unit[..., : steps - step, :, :] * gaps[..., step, None, None, :]
        )
    responses[..., row, :] = 0
    stable = np.abs(gaps).max(axis=-2) <= _EXPLOSIVE * plain
    return Held(responses, -shares[..., None, :, None] * gaps[..., None, :], ~stable)


def with_held(paths: Floats, names: Names, counterfactuals: Counterfactuals) -> Floats:
    """With the shocks of `added_shocks` after the model's own."""
    added = [held_still(paths, names, each).responses for each in counterfactuals.values()]
    return np.concatenate([paths, *added], axis=-1) if added else paths


def extended(source: Content, counterfactuals: Counterfactuals) -> Content:
    """Each draw is solved for itself, and a covariance follows by the delta method."""
    if not counterfactuals:
        return source
    names = source.response_names, source.shock_names
    added = added_shocks(counterfactuals, source.shock_names)
    estimate, signed = with_held(source.estimate, names, counterfactuals), source.signed
    if signed is not None:  # an impact keeps its sign if the offsetting shocks leave it alone
        own = [*range(signed.shape[1]), *(names[1].index(shock) for shock, _ in added.values())]
        signed = signed[:, own] & (estimate[0] == source.estimate[0][:, own])
    shared = {"shock_names": (*names[1], *added), "estimate": estimate, "signed": signed}
    if isinstance(source, Covariance):
        moved = with_held(source.estimate + 1j * _STEP * source.root, names, counterfactuals)
        return replace(source, root=moved.imag / _STEP, **shared)  # type: ignore[arg-type]
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        held = {name: held_still(source.paths, names, x) for name, x in counterfactuals.items()}
    paths = np.concatenate([source.paths, *(each.responses for each in held.values())], axis=-1)
    paths = np.nan_to_num(paths).clip(-1e100, 1e100)
    for name, each in held.items():
        if (share := np.average(each.unstable, axis=0, weights=source.weights).max()) > _MANY:
            notes.warn(
                f"The counterfactual '{name}' takes ever larger shocks in {share:.0%} of the draws "
                f"from {source.method}, which can make its bands very wide at long horizons. Use a "
                "shorter horizon, or set timing to impact."
            )
    # A counterfactual depends on all parameters, whose Wald score is the last.
    wald = None if source.wald is None else np.pad(source.wald, [(0, 0), (0, len(added))], "edge")
    by_cell = np.ascontiguousarray(paths.transpose(2, 3, 1, 0)).transpose(3, 2, 0, 1)
    return replace(source, paths=by_cell, wald=wald, **shared)  # type: ignore[arg-type]
