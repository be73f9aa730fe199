from examples import monetary

import irfbands as ib
from irfbands.rendering.figures.layout import pages


def test_each_shock_gets_a_figure_with_its_states_where_one_grid_would_be_too_wide():
    frame = monetary().assign(slack=lambda frame: frame.unemp)
    result = ib.analyze(
        frame,
        variables=list(monetary()),
        model={"estimator": "lp", "lags": 1},
        state={"column": "slack", "above": 6},
        horizon=4,
        draws={"methods": []},
    )
    found = list(pages(result))
    assert [(page.suffix, page.columns) for page in found] == [(f"-{x}", 3) for x in monetary()]
    states = [f"infl ({state})" for state in ("above", "below", "difference")]
    assert found[0].paths == [(name, state) for name in monetary() for state in states]
    assert len(result.plot().axes) == 27
