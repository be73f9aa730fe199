"""What the report calls the model."""

from irfbands.config.model import ModelSettings

NAME = "local projections"
_EFFECTS = {"unit": "unit effects", "unit_and_time": "unit and time effects"}


def terms(model: ModelSettings) -> list[str]:
    return [
        *([_EFFECTS[model.effects]] if model.effects else []),
        *([f"current values of {' and '.join(model.current)}"] if model.current else []),
    ]


def manners(model: ModelSettings) -> list[str]:
    return [
        "in long differences" if model.long_differences else "in levels",
        *(["summed for multipliers"] if model.multiplier else []),
        "on a common sample" if model.sample == "common" else "on each horizon's longest sample",
    ]
