import numpy as np
import pandas as pd
import pytest

import irfbands as ib

DAYS = pd.bdate_range("2018-01-01", periods=200).delete(np.arange(20, 200, 28))
NOISE = np.random.default_rng(0).standard_normal(len(DAYS))
FRAME = pd.DataFrame({"y": np.array([3, 0, 0, 0, -3])[DAYS.day_of_week] + NOISE}, DAYS)


def analyse(frame, seasonal=False, **keys):
    model = {"lags": 1, "seasonal": seasonal}
    return ib.analyze(frame, model=model, horizon=2, draws={"methods": []}, **keys)


@pytest.mark.parametrize("seasonal", [5, True])
def test_seasons_of_trading_days_are_weekdays_whatever_the_holidays(seasonal):
    dummies = {f"d{day}": (DAYS.day_of_week == day) * 1.0 for day in range(1, 5)}
    expected = analyse(FRAME.assign(**dummies), exogenous=list(dummies))
    result = analyse(FRAME, seasonal)
    np.testing.assert_allclose(result.responses.estimate, expected.responses.estimate)
    assert str(result).count("seasonal dummies") == 1


def test_other_seasons_on_trading_days_get_a_warning():
    warnings = [note.text for note in analyse(FRAME, 7).notes if note.level == "warning"]
    assert any("7 seasons count rows" in text and "set it to true" in text for text in warnings)
