"""The bundled over-identified model: 6 variables, 4 lags, 32 horizons"""

from collections.abc import Iterator
from functools import partial

import irfbands as ib
from benchmarks.measuring import Row, race
from irfbands.config.analysis import part_of
from irfbands.config.project import Project, read_yaml
from irfbands.config.series import Cleaning
from irfbands.data.builtin import us_macro
from irfbands.data.cleaning import clean


def run() -> Iterator[Row]:
    analysis = Project.parse(read_yaml("config/config.yaml")).analyses["six_variables"]
    frame = clean(us_macro(), part_of(analysis, Cleaning, end=analysis.data.end)).frame
    scheme = analysis.identification.model_dump()
    for method, count in (("posterior", 4000), ("posterior_importance", 100_000)):
        work = partial(ib.draw_responses, frame, 4, 32, method, count, identification=scheme)
        try:
            effective, time = f"{work().effective:,.0f}", f"{race({'': work})['']:.1f} s"
        except ib.InputError as error:
            effective, time = str(error), ""
        yield {"Method": f"`{method}`", "Draws": f"{count:,}", "Effective": effective, "Time": time}
