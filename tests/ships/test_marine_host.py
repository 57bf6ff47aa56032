import pickle
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from marine_files import read

from ruleengine.language.diagnostics import InputError
from ruleengine.marine import HOST

ROOT = Path(__file__).parents[2]
FILES = {
    "rao": "speed [kn],heading,frequency [rad/s],amplitude [kN*m/m]\n"
    "1,0,1,5\n1,0,2,5\n1,90,1,5\n1,90,2,5",
    "scatter": "Hs,5,6,sum\n1,2,3,5\n2,4,5,9",
    "speed_profile": "wave_height [m],speed [kn]\n3,20\n,10",
    "beam": "x [m],mass [kg/m],EI [N*m^2]\n0,1,1\n4,2,2\n9,1,1",
    "qtf": "frequency_1 [rad/s],frequency_2 [rad/s],amplitude [kN*m/m^2]\n1,1,5\n1,2,5\n2,2,5",
    "series": "Hs [m],Tz [s],time,stress [MPa]\n1,5,0,1\n1,5,1,4\n1,5,2,2",
    "gauge": "time,stress [MPa]\n0,1\n1,4\n2,2\n3,5",
}


def answer(function, data):
    return function.call(data, *(1.0 for _ in function.parameters))


@pytest.mark.parametrize("name", sorted(set(HOST.functions) - {"moment_cycles"}))
def test_functions_keep_their_contract_after_pickling(name):
    function = HOST.functions[name]
    data = read(function.reader, FILES[function.reader])
    found = np.asarray(answer(function, data))
    assert found.ndim == len(function.along)
    assert found.dtype == (bool if function.boolean else np.float64)
    assert (found == answer(*pickle.loads(pickle.dumps((function, data))))).all()


@pytest.mark.parametrize("reader", FILES)
@settings(max_examples=25)
@given(data=st.data())
def test_a_damaged_file_gives_finite_numbers_or_a_refusal(reader, data):
    rows = [line.split(",") for line in FILES[reader].split("\n")]
    cells = st.sampled_from(["", "-", "0", "-1", "7", "nan", "x", "1,2", "\n", "2 m", "#"])
    for _ in range(data.draw(st.integers(1, 3))):
        row = rows[data.draw(st.integers(0, len(rows) - 1))]
        row[data.draw(st.integers(0, len(row) - 1))] = data.draw(cells)
    kept = rows[: len(rows) - data.draw(st.integers(0, len(rows)))]
    with suppress(InputError):
        value = read(reader, "\n".join(map(",".join, kept)))
        for function in HOST.functions.values():
            if function.reader == reader:
                with suppress(InputError):
                    assert np.isfinite(answer(function, value)).all()


@pytest.mark.slow
def test_importing_loads_no_heavy_library():
    code = "import sys, ruleengine.marine; print({'scipy', 'pint'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"set()"


def test_the_manual_lists_every_function():
    manual = (ROOT / "docs/marine-data.md").read_text(encoding="utf-8")
    assert [name for name in HOST.functions if f"`{name}(" not in manual] == []
