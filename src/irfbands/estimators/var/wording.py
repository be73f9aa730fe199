"""What the report calls the model."""

from irfbands.config.model import ModelSettings

NAME = "VAR"


def terms(model: ModelSettings) -> list[str]:
    return [f"a {model.prior.name.capitalize()} prior"] if model.prior else []


def manners(model: ModelSettings) -> list[str]:
    return []
