"""Identifying one shock with an external instrument (Mertens and Ravn 2013)."""

import numpy as np

from irfbands.base.arrays import Flags, Floats, Integers
from irfbands.config.model import IdentificationSettings
from irfbands.identification.reduced_form import Change, ReducedForm
from irfbands.identification.scheme import Scheme
from irfbands.identification.structure import own_impact


class Instrument(Scheme):
    wording = "{external} as {instruments} for {policy}"

    def impact(self, reduced: ReducedForm, near: Floats | None = None) -> Floats:
        """b = c / √(c' Σ⁻¹ c) for the moment c, signed so that it raises the policy variable."""
        moment = reduced.moment
        assert moment is not None
        length = np.linalg.norm(np.linalg.solve(reduced.factor, moment), axis=-2, keepdims=True)
        return moment * np.sign(own_impact(self.structure, moment)) / length

    def derivative(self, reduced: ReducedForm, impact: Floats, change: Change) -> Floats:
        assert reduced.moment is not None and change.moment is not None
        solved = np.linalg.solve(reduced.factor.T, np.linalg.solve(reduced.factor, impact))
        scaled = change.moment / (solved.T @ reduced.moment).item()
        return scaled - impact * (solved.T @ scaled - solved.T @ change.sigma @ solved / 2)

    @classmethod
    def resolve(
        cls, settings: IdentificationSettings, variables: tuple[str, ...]
    ) -> tuple[Integers, Flags | None]:
        return np.array([variables.index(settings.policy or variables[0])]), None


SCHEME = Instrument
