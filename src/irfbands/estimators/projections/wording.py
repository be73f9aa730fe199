"""What the report calls the model."""

from irfbands.config.model import ModelSettings

NAME = "local projections"


def terms(model: ModelSettings) -> list[str]:
    return []


def manners(model: ModelSettings) -> list[str]:
    return []
