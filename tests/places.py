from pathlib import Path

import numpy as np
import polars as pl

ROOT = Path(__file__).parents[1]
CASES, EXAMPLES = ROOT / "tests/cases", ROOT / "examples"
CAPESIZE, CONTAINER = EXAMPLES / "capesize.csv", EXAMPLES / "container-carrier.yaml"
SPRINGING = EXAMPLES / "springing/ship.yaml"


def assert_agrees(frame, expected_file, relative=1e-8):
    expected = pl.read_csv(CASES / expected_file, infer_schema_length=None)
    for series in expected.get_columns():
        if series.dtype.is_numeric():
            np.testing.assert_allclose(
                frame[series.name], series, relative, 1e-9, err_msg=series.name
            )
        else:
            assert frame[series.name].to_list() == series.to_list(), series.name
