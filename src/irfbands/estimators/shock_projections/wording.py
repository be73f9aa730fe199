"""What the report calls the model."""

from irfbands.config.model import ModelSettings

NAME = "local projections"


def terms(model: ModelSettings) -> list[str]:
    return [
        *(["one more lag to augment them"] if model.lag_augmented else []),
        "in long differences" if model.long_differences else "in levels",
        "on a common sample" if model.sample == "common" else "on each horizon's longest sample",
    ]
