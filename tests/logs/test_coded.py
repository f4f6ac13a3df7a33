"""A column as its distinct values and a code for each row."""

import polars as pl
import pytest

from funkaudit.checker.logs import coded


@pytest.mark.parametrize("late", [["b", None, "c"], [7, None, 5], [-1, None, 2**40]])
def test_values_that_first_occur_late_in_a_long_column_get_codes_in_their_order(late):
    cells = [late[2]] * coded.MOSTLY_ALL_WITHIN + late
    column = coded.Coded.of(pl.Series(cells))
    assert column.values == [late[2], late[0], None]
    assert [column.values[code] for code in column.codes] == cells
