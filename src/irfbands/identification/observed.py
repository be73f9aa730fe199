"""An observed shock, which is its own instrument."""

from irfbands.identification.instrument import Instrument


class Observed(Instrument):
    wording = "an observed shock, {external}"


SCHEME = Observed
