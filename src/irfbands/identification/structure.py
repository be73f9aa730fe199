"""The identification settings, resolved against the variables."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from irfbands.base.arrays import Flags, Floats, Integers
from irfbands.base.errors import InputError
from irfbands.config.model import Specification
from irfbands.identification.a0_likelihood import check_identified, reach


@dataclass(frozen=True)
class Structure:
    """What turns a reduced form into the responses that are reported."""

    scheme: str
    shock_names: tuple[str, ...]
    own: Integers
    """(S,): the variable on which each shock is normalised."""
    unit: bool
    directions: Floats
    """(S,): -1 for a flipped shock, else 1."""
    cumulated: Flags
    """(K,)"""
    pattern: Flags | None = None
    """For `a0`: the free coefficients."""
    signs: str = "likelihood"


def build_structure(
    names: tuple[str, ...], specification: Specification, external: str | None = None
) -> Structure:
    settings = specification.identification
    shocks, own, pattern = specification.shock_names(names, external), np.arange(len(names)), None
    if settings.external:
        own = np.array([names.index(settings.policy or names[0])])
    if settings.equations is not None:
        pattern = np.array([_flags(held, names) for held in settings.equations.values()])
        own = np.array([names.index(held[0]) for held in settings.equations.values()])
        check_identified(pattern)
        moves = reach(pattern)[own, np.arange(len(own))]
        if settings.unit and not moves.all():
            raise InputError(
                f"identification.equations: the shock '{shocks[moves.argmin()]}' cannot move its "
                "first variable on impact, so it has no unit size. List another variable first."
            )
    return Structure(
        scheme=settings.scheme,
        shock_names=shocks,
        own=own,
        unit=settings.unit,
        directions=np.where(_flags(settings.flip, shocks), -1.0, 1.0),
        cumulated=_flags(specification.cumulate, names),
        pattern=pattern,
        signs=settings.signs,
    )


def scale_impact(structure: Structure, impact: Floats) -> Floats:
    """From shocks of one standard deviation to the size and sign asked for."""
    if structure.unit:
        impact = impact / own_impact(structure, impact)
    return impact * structure.directions


def own_impact(structure: Structure, impact: Floats) -> Floats:
    """(..., 1, S): what each shock does to its own variable."""
    return impact[..., structure.own, np.arange(len(structure.own))][..., None, :]


def cumulate(structure: Structure, responses: Floats) -> Floats:
    """Sum the flagged responses over horizons, in place."""
    for variable in np.flatnonzero(structure.cumulated):
        responses[..., variable, :] = responses[..., variable, :].cumsum(axis=-2)
    return responses


def structural_responses(structure: Structure, reduced: Floats, impact: Floats) -> Floats:
    """The reported responses, from reduced-form ones and a one-standard-deviation impact."""
    return cumulate(structure, reduced @ scale_impact(structure, impact)[..., None, :, :])


def _flags(chosen: Sequence[str], names: Sequence[str]) -> Flags:
    return np.array([name in chosen for name in names])
