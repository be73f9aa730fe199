"""Which settings go with states, panels, controls and instruments, and why the others do not."""

from typing import Any

from irfbands.base.errors import InputError, about
from irfbands.config.bands import BandSettings
from irfbands.config.methods import BAND_METHODS
from irfbands.config.model import CovarianceSettings, ModelSettings, Specification
from irfbands.config.section import check_name
from irfbands.config.series import Selection


def with_panel(keys: dict[str, Any], data: Any) -> dict[str, Any]:
    """The keys of an analysis, with the model's defaults for a panel if `data` names its units."""
    panel = data.get("panel") if isinstance(data, dict) else getattr(data, "panel", None)
    model = keys.get("model") or {}
    if isinstance(model, ModelSettings):
        model = model.model_dump(exclude_defaults=True)
    if not isinstance(model, dict):
        return keys
    if panel:
        return keys | {
            "model": {"estimator": "lp", **model, "effects": model.get("effects") or "unit"}
        }
    if model.get("effects"):
        raise InputError("model.effects needs data.panel, the column that names the units.")
    return keys


def check_roles(
    series: Selection, specification: Specification, covariance: CovarianceSettings
) -> None:
    if len(series.external) > 1 and "policy" not in specification.identification.traits.keys:
        raise InputError("external takes one series, unless they are instruments in projections.")
    if covariance.cluster == "unit" and not specification.model.effects:
        raise InputError("covariance.cluster: there are no units without data.panel.")


def check_current(
    specification: Specification, variables: tuple[str, ...], controls: tuple[str, ...]
) -> None:
    identification = specification.identification
    with about("model.current"):
        for name in specification.model.current:
            check_name(name, (*variables, *controls), "variable or control")
            if "policy" in identification.traits.keys and name == (
                identification.policy or variables[0]
            ):
                raise InputError(f"'{name}' is the policy variable, which the shock must move.")


def check_bands(series: Selection, specification: Specification, bands: BandSettings) -> None:
    identification = specification.identification
    instrumented = "policy" in identification.traits.keys and identification.unit
    if all(BAND_METHODS[method].around_zero for method in bands.methods):
        raise InputError("bands.methods: a significance band goes beside another, such as sup_t.")
    for method in bands.methods:
        band = BAND_METHODS[method]
        if band.ratios and not (instrumented and len(series.external) == 1 and not series.state):
            raise InputError(
                f"bands.methods: {method} needs one instrument, no state, and a shock_size of unit "
                "or a number."
            )
        if band.around_zero and not specification.kind.single_equation:
            raise InputError(
                f"bands.methods: {method} is for projections on an external series, and for those "
                "with controls, states or units."
            )
