import numpy as np
import pandas as pd
import pytest

from statecons.tables.parquet import read_first_draws, write_table


@pytest.mark.parametrize("order", ["by draw", "by state", "empty"])
@pytest.mark.parametrize("count", [0, 20, 140, 1000])
def test_the_first_draws_are_those_of_the_whole_table(tmp_path, order, count):
    rows = np.arange(300_000)
    table = pd.DataFrame({"draw": rows // 1000, "state": rows % 1000, "log_pc": rows / 7})
    table = {"by draw": table, "by state": table.sort_values("state"), "empty": table[:0]}[order]
    write_table(table, tmp_path / "draws.parquet", "simulated", {})
    pd.testing.assert_frame_equal(
        read_first_draws(tmp_path / "draws.parquet", count),
        table[table["draw"] < count].reset_index(drop=True),
    )
