"""The outcome of an analysis."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from irfbands.base.errors import InputError, about
from irfbands.config.bands import BandSettings
from irfbands.config.data import DataSettings
from irfbands.config.figures import FigureSettings
from irfbands.rendering import selection
from irfbands.rendering.chapter import Chapter
from irfbands.tables.results import Results

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SET_BY_AXES = ("width", "height", "font_size", "font")
_NOT_PLOTTED = ("paths", "svg", "table_horizons")


@dataclass(frozen=True, repr=False)
class Result(Results):
    """The tables of an analysis, as the pipeline stores them. It prints as a summary.

    Attributes
    ----------
    series
        The cleaned sample. None for imported results.
    tables
        Every table by name. `responses`, `bands`, `tests` and `anchors` are also attributes.
        Those that the summary does not need are computed when they are first read.
    notes
        Each has a `level`, "info" or "warning", and a `text`.
    settings
        The analysis with its defaults filled in.
    excluded
        The positions in `series` of the periods that are excluded, or lie in a gap.
    data
        Where the series were read from. None for a frame.
    seed
        Of the draws, if it is known.
    version
        Of the irfbands that computed the bands.
    """

    data: DataSettings | None = None
    seed: int | None = None

    # Matplotlib is imported in the methods, so that an analysis alone does not wait for it.

    def __repr__(self) -> str:
        from irfbands.rendering.text.printing import as_text

        return as_text(Chapter("", self, self.data))

    def _repr_html_(self) -> str:
        from irfbands.rendering.figures.gallery import lead_png
        from irfbands.rendering.text.printing import as_html

        return as_html(Chapter("", self, self.data), lead_png(self))

    def plot(
        self,
        source: str | None = None,
        method: str | None = None,
        shock: str | Sequence[str] | None = None,
        *,
        response: str | Sequence[str] | None = None,
        level: float | Sequence[float] | None = None,
        overlay: "Result | Mapping[str, Result] | None" = None,
        label: str | None = None,
        ax: Any = None,
        **look: Any,
    ) -> "Figure":
        """Draw the responses with their bands, in a pyplot figure.

        Parameters
        ----------
        source, method
            By default the first draw method, and the first joint band method.
        shock, response
            One name or several. By default those under `figures`, or else all.
        level
            One or several of `bands.levels`. By default all; with `overlay`, the highest.
        overlay
            Another result to draw on top, with its band; or several by their labels, as lines.
        label
            This result's name in the legend of an overlay. By default its title.
        ax
            Matplotlib axes to draw on: one for each response and shock, response by response.
        **look
            Keys in place of those under `figures`, such as `width`, `limits`, `colours` or `font`.
        """
        from irfbands.rendering.figures.plotting import plot_responses

        _refuse(look, _NOT_PLOTTED, "plot saves nothing, and draws only the responses")
        if ax is not None:
            _refuse(look, _SET_BY_AXES, "with ax, the figure and its fonts are your own")
        chosen = {"shocks": shock, "responses": response}
        look |= {
            key: [x] if isinstance(x, str) else x for key, x in chosen.items() if x is not None
        }
        own, levels = self._looking(look), self._levels(level)
        if overlay is None and label is not None:
            raise InputError("label names this result in an overlay. Give overlay too.")
        if overlay is not None and level is not None and len(levels) > 1:
            raise InputError("level: an overlay shows one level. Give one number.")
        results = _labelled(label or own.settings.title or "Baseline", own, overlay)
        return plot_responses(results, selection.lead(own, source, method), levels, ax)

    def figure(self, name: str = "responses", **look: Any) -> "Figure":
        """Draw one of the report's figures, in a pyplot figure.

        Parameters
        ----------
        name
            That of its file, such as "series" or "variance_shares". An unknown name is answered
            with the list.
        **look
            Keys in place of those under `figures`, such as `width` or `paths`.
        """
        from irfbands.rendering.figures.plotting import named_figure

        _refuse(look, ("svg", "table_horizons"), "figure saves nothing. Use its savefig")
        return named_figure(self._looking(look), name, look.get("height") is not None)

    def save(self, folder: str | Path, **look: Any) -> Path:
        """Write `figures/`, `tables/` and `report.html`, and return the path of the report.

        `read_results` opens the folder again, from its `artifacts/`. A call replaces what an
        earlier one wrote there, and leaves other files alone.

        Parameters
        ----------
        folder
            It is made if need be.
        **look
            Keys in place of those under `figures`, such as `svg` or `greyscale`.

        Raises
        ------
        InputError
            Before anything is written, if a file of your own or one that you edited is in the way.
        """
        from irfbands.api.saving import save_outputs

        chapter = Chapter("", self._looking(look), self.data)
        return save_outputs(chapter, self.seed, Path(folder).expanduser())

    def _looking(self, look: dict[str, Any]) -> Self:
        with about("figures"):
            figures = FigureSettings.parse(dict(self.settings.figures) | look)
        names = self.responses
        figures.check_paths(list(names.response.unique()), list(names.shock.unique()))
        return replace(self, settings=self.settings.model_copy(update={"figures": figures}))

    def _levels(self, level: float | Sequence[float] | None) -> list[float]:
        stored = self.settings.bands.levels
        levels = stored if level is None else BandSettings.parse({"levels": level}).levels
        if missing := [each for each in levels if each not in stored]:
            raise InputError(
                f"level: this result has bands at {stored}, and not at {missing[0]}. Add it to "
                "bands.levels, and run the analysis again."
            )
        return levels


def _refuse(look: Mapping[str, Any], keys: Sequence[str], reason: str) -> None:
    if given := [key for key in keys if key in look]:
        raise InputError(f"{given[0]} does not apply: {reason}.")


def _labelled(label: str, own: Result, overlay: Any) -> dict[str, Results]:
    if isinstance(overlay, Result):
        title = overlay.settings.title
        overlay = {title if title and title != label else "Alternative": overlay}
    others = {} if overlay is None else overlay
    if not isinstance(others, Mapping) or not all(isinstance(x, Result) for x in others.values()):
        raise InputError('overlay must be a result, or results by label: {"Two lags": other}.')
    if label in map(str, others):
        raise InputError(f"overlay: '{label}' is this result's label. Give another as label=.")
    return {label: own} | {str(name): other for name, other in others.items()}
