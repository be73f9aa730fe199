import numpy as np
import pandas as pd
import pytest
from fred_server import fred_csv, fred_server
from scipy.stats import chi2

from irfbands.artifacts.parquet import write_table
from irfbands.base import notes
from irfbands.base.errors import InputError
from irfbands.config.data import DataSettings
from irfbands.config.setups import SETUPS
from irfbands.estimators.var.bootstrap import residual as bootstrap
from irfbands.estimators.var.fits.bias import Correction
from irfbands.estimators.var.fits.stability import is_stable
from irfbands.studies.replication.comparison import agreement, jorda_measures
from irfbands.studies.replication.comparison.check import checked_cells, require_agreement
from irfbands.studies.replication.comparison.findings import findings
from irfbands.studies.replication.comparison.tables import setup_cells
from irfbands.studies.replication.experiments import (
    ar1,
    grabowski,
    jorda,
    lutkepohl,
    macro,
    sims_zha,
)


def check_one_block_of_table_10(folder):
    arguments = {**SETUPS["lutkepohl_10"].arguments, "phis": [0.95]}
    shard = folder / "lutkepohl_10" / "0-100.parquet"
    write_table(shard, lutkepohl.run(1, range(100), **arguments), {})
    cells = checked_cells([str(shard)], bundled_data=True)
    require_agreement(cells)
    return cells


def test_check_passes_with_the_bias_correction(tmp_path):
    assert len(check_one_block_of_table_10(tmp_path)) == 5 * 4 * 2


def test_check_fails_without_the_bias_correction(tmp_path, monkeypatch):
    def no_correction(slopes, *_):
        return Correction(np.zeros_like(slopes), np.ones(len(slopes)), is_stable(slopes))

    monkeypatch.setattr(bootstrap, "pope_correction", no_correction)
    with pytest.raises(InputError, match=r"cells disagree.*lutkepohl table 10, coverage"):
        check_one_block_of_table_10(tmp_path)


def test_widths_of_the_second_process_match_only_as_transposed():
    setup = SETUPS["lutkepohl_18"]
    cells = setup_cells(setup, lutkepohl.run(1, range(3), **setup.arguments), False)
    widths = cells[cells.statistic == "width"]
    assert len(cells) == 120
    # The variables' units differ by factors of hundreds, so a wrong pairing would show.
    assert (widths.replicated / widths.published).between(0.5, 2).all()


def test_grabowskis_intervals_are_judged_on_the_43_cells_that_can_miss():
    setup = SETUPS["grabowski_known_p1_T50"]
    outcomes = grabowski.run(1, range(2), **{**setup.arguments, "alphas": [0.5]})
    fixed = (outcomes.response == 0) & (outcomes.shock == 1)
    assert not (outcomes.missed[fixed] & 1).any()
    outcomes["missed"] = np.where(fixed, 2, 0)  # one miss, at horizon 1
    cells = setup_cells(setup, outcomes, False).query("statistic == 'coverage'")
    assert cells[cells.table == 1].replicated.to_numpy() == pytest.approx(100 * 42 / 43)
    assert cells[cells.table == 4].replicated.to_numpy() == pytest.approx(75)


def test_ar1_intervals_agree_with_the_printed_ones():
    cells = setup_cells(SETUPS["sims_zha_ar1"], ar1.run(1, range(30)), False)
    assert cells.agrees.tolist() == [True] * 6
    assert cells.tolerance.max() < 0.02


def test_findings_of_sims_and_zha_hold_and_fail_with_the_tables_swapped():
    setup = SETUPS["sims_zha_coverage"]
    cells = setup_cells(setup, sims_zha.run(1, range(600), **setup.arguments), True)
    assert findings(cells).holds.tolist() == [True] * 5
    assert not findings(cells.assign(table=3 - cells.table)).holds[[1, 3]].any()


def test_scheffe_band_meets_its_level_on_the_wald_measure_but_not_as_a_path():
    estimates = np.random.default_rng(0).standard_normal((20_000, 23))
    factor = jorda_measures.spread(estimates)
    wald = jorda_measures.wald_coverage(estimates, factor)
    path = jorda_measures.path_coverage(estimates, factor, np.zeros(23))
    levels = jorda_measures.LEVELS
    # With independent cells both measures have closed forms.
    assert wald[0, :, 1] == pytest.approx(levels, abs=0.01)
    assert wald[0, :, 0] == pytest.approx(chi2.cdf(5 * chi2.ppf(levels, 1), 5), abs=0.01)
    assert path[0, :, 0] == pytest.approx(levels**5, abs=0.01)
    assert path[0, :, 1] == pytest.approx(chi2.cdf(chi2.ppf(levels, 5) / 5, 1) ** 5, abs=0.01)
    assert jorda_measures.rejections(estimates, factor) == pytest.approx(0.05, abs=0.01)


def test_jordas_tables_come_out_on_fred_qd(reference_data):
    sample = macro.stock_watson_sample(DataSettings(file=reference_data / "fred_qd.csv"))
    with notes.collecting():
        outcomes = jorda.run(1, range(1000), sample=sample)
    cells = setup_cells(SETUPS["jorda"], outcomes, False).dropna(subset="published")
    printed = map(agreement.printed, ["jorda2009_coverage", "jorda2009_power"])
    assert len(cells) == sum(map(len, printed))
    assert not cells.duplicated(["table", "cell", "statistic"]).any()
    assert cells.groupby("table").agrees.mean().min() > 0.93
    assert not cells.indicative.any()


def test_monthly_fred_series_are_averaged_into_jordas_sample(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    months, quarters = (pd.period_range("1959-01", "2010-12", freq=freq) for freq in "MQ")
    monthly = pd.Series(np.arange(1.0, len(months) + 1), months)
    prices = pd.Series(np.exp(np.arange(len(quarters)) ** 2 / 1e4), quarters)
    series = {"GDPCTPI": prices, "UNRATE": monthly, "FEDFUNDS": monthly}
    with (
        fred_server({name: fred_csv(name, each) for name, each in series.items()}),
        notes.collecting(),
    ):
        frame = macro.stock_watson_sample(DataSettings(fred=True)).frame
    assert list(map(str, frame.index[[0, -1]])) == ["1960Q1", "2007Q1"]
    assert frame.iloc[0].tolist() == pytest.approx([400 * 7 / 1e4, 14, 14])
