import numpy as np
import pytest

from irfbands.base.errors import InputError
from irfbands.data.reading.reader import read_series


@pytest.fixture
def read_cells(write):
    """Read `cells` as the column x, beside a column of whole numbers."""

    def read(cells, separator=";", **options):
        rows = [("year", "x", "other"), *((1990 + at, c, at % 3) for at, c in enumerate(cells))]
        text = "".join(separator.join(f'"{cell}"' for cell in row) + "\n" for row in rows)
        return read_series(write(text), **options)

    return read


@pytest.mark.parametrize(
    "cells",
    [
        ["1234.5", "-0.25"],
        ["1234,5", "-0,25"],
        ["1,234.5", "-.25"],
        ["1.234,5", "−0,25"],
        ["1\xa0234,5", "-2,5E-01"],
        ["1'234.5", "-2.5D-01"],
        ["$1,234.50", "-$0.25"],
        ["+1234.5%", "-0.25 %"],
    ],
)
def test_number_is_read_however_it_is_spelled(read_cells, cells):
    assert list(read_cells(cells)["x"]) == [1234.5, -0.25]


@pytest.mark.parametrize(
    "mark", ["", ".", "..", "NA", "n/a", "NaN", "#N/A", "-", ":", "null", ".a", "N/E"]
)
def test_usual_mark_is_a_missing_value(read_cells, mark):
    np.testing.assert_array_equal(read_cells([mark, 1.5, mark, 2])["x"], [np.nan, 1.5, np.nan, 2])


def test_own_marks_match_as_text_and_as_numbers(read_cells):
    frame = read_cells(["geheim", "1,5", "-999,00", "2"], missing=["Geheim", -999])
    np.testing.assert_array_equal(frame["x"], [np.nan, 1.5, np.nan, 2])


@pytest.mark.parametrize(
    ("mark", "separator"), [(",", ";"), (".", ";"), (",", ","), (",", "\t"), (".", "\t")]
)
def test_mark_that_may_group_thousands_is_asked_about(read_cells, mark, separator):
    cells = ["987", f"1{mark}234"]
    with pytest.raises(InputError, match=r"'x': row 3 .* Set `decimal`"):
        read_cells(cells, separator)
    assert read_cells(cells, separator, decimal=mark)["x"].iloc[1] == 1.234
    assert read_cells(cells, separator, decimal=".,".replace(mark, ""))["x"].iloc[1] == 1234


def test_three_decimals_between_commas_need_no_option(read_cells):
    assert list(read_cells(["1.234", "2.345"], ",")["x"]) == [1.234, 2.345]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("2.5 p", "not a number.*`missing`"),
        ("#DIV/0!", "not a number"),
        ("1_000", "not a number"),
        ("01.05.2020", "not a number"),
        ("2,5", "decimal mark is '.'"),
        ("1e999", "infinite"),
        ("2.5%", "percent sign"),
    ],
)
@pytest.mark.parametrize("at", [0, 1, 3])
def test_faulty_cell_is_named_and_blocks_only_its_own_column(read_cells, cell, message, at):
    cells = ["1.5", "3.5", "4.5"]
    cells.insert(at, cell)
    with pytest.raises(InputError, match=rf"data\.csv, column 'x': row {at + 2} .*{message}"):
        read_cells(cells)
    assert len(read_cells(cells, columns=["other"])) == 4


def test_column_of_numbers_in_an_unknown_spelling_is_not_dropped_as_text(read_cells):
    with pytest.raises(InputError, match=r"row 2 has '1.5 bn'"):
        read_cells(["1.5 bn", "2.5 bn"])


@pytest.mark.parametrize("extremes", [[123456789] * 2, [-999], [5000] * 3])
def test_placeholder_gets_a_warning_only_where_its_column_is_used(read_cells, noted, extremes):
    cells = [*extremes, 1.5, 2.5, 0.5, 2]
    read_cells(cells, columns=["other"])
    read_cells(cells, missing=extremes[:1])
    assert not noted
    read_cells(cells)
    assert noted[0].level == "warning"
    assert f"`missing: [{extremes[0]}]`" in noted[0].text


@pytest.mark.parametrize(
    "cells", [[0, 0, 1, 0, 1], [0.1, 0.1, 0.1, 2.5, 5, 4], [990, 995, 999, 980]]
)
def test_dummies_floors_and_ordinary_nines_get_no_warning(read_cells, noted, cells):
    read_cells(cells)
    assert not noted


def test_brackets_are_a_minus_unless_the_column_has_a_minus_too(read_cells):
    assert list(read_cells(["(1,234.5)", "$(0.25)", "2"])["x"]) == [-1234.5, -0.25, 2]
    with pytest.raises(InputError, match="row 2 has brackets, but row 3 has a minus"):
        read_cells(["(1.5)", "-0.25", "2"])


def test_numbers_of_columns_in_brackets_are_no_observation(write):
    assert len(read_series(write("a,b\n(1),(2)\n1.5,2.5\n3.5,4.5\n"))) == 2


@pytest.mark.parametrize("mark", ["x", "(D)", "[c]", "NC", "n.z.", "***"])
def test_short_mark_that_is_the_only_text_is_missing_with_a_warning(read_cells, noted, mark):
    cells = [mark, 1.5, mark, 2, 3]
    confirmed = read_cells(cells, missing=[mark])
    assert not noted
    np.testing.assert_array_equal(read_cells(cells), confirmed)
    assert (noted[0].level, confirmed["x"].count()) == ("warning", 3)
    with pytest.raises(InputError, match="not a number"):
        read_cells([*cells, "oops", 4])


def test_thousands_millions_and_billions_are_spelled_out(read_cells):
    assert list(read_cells(["1.5K", "2.25M", "3B", "950"])["x"]) == [1500, 2.25e6, 3e9, 950]
