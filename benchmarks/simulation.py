"""Spectral damage against rainflow counts of signals simulated from the same spectrum."""

import tempfile
from pathlib import Path

import numpy as np
import polars as pl

import ruleengine

HS, TZ, STEP = 4.0, 8.0, 0.05


def _amplitude(omega: np.ndarray, springing: float) -> np.ndarray:
    """In MN·m/m: a wave hump, and a resonance at 3 rad/s."""
    hump = 500 * np.exp(-(((omega - 0.55) / 0.25) ** 2))
    return hump + springing * 3000 * np.exp(-(((omega - 3) / 0.1) ** 2))


def spectral_over_rainflow(
    springing: float, rules: str = "abs-springing", samples: int = 2**21
) -> tuple[float, float]:
    """The share of the variance above the split, and the ratio of the damages.

    With no springing it is the wave damage that is compared, and else the total damage.
    """
    omega = 2 * np.pi * np.fft.rfftfreq(samples, STEP)[1:]
    peak = 2 * np.pi / (1.408 * TZ)
    waves = 5 * peak**4 * HS**2 / 16 / omega**5 * np.exp(-1.25 * (peak / omega) ** 4)
    variances = waves * _amplitude(omega, springing) ** 2 * omega[0]
    phases = np.exp(2j * np.pi * np.random.default_rng(0).random(len(omega)))
    moment = np.fft.irfft(np.r_[0, np.sqrt(2 * variances) * phases]) * samples / 2
    grid = np.arange(20, 401) / 100
    rows = [
        [w, a, a, a]
        for w, a in zip(grid.tolist(), _amplitude(grid, springing).tolist(), strict=True)
    ]
    rao = {"rows": [["rad/s", 0, 90, 180], *rows], "speed": "0 kn", "unit": "MN*m/m"}
    ship = {"sn_class": "E", "section_modulus": 50, "scatter_diagram": [["Hs", TZ], [HS, 1]]}
    edition, name = ruleengine.load(rules), "total_damage" if springing else "wave_damage"
    at_rest = {"ship_type": "ore_carrier", "design_speed": 0, "rigid_rao": rao, "flexible_rao": rao}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "record.csv"
        pl.DataFrame({"moment [MN*m]": moment}).write_csv(path, float_precision=4)
        record = {
            "file": str(path),
            "time_step": f"{STEP} s",
            "wave_height": f"{HS} m",
            "wave_period": f"{TZ} s",
        }
        counted = {"flexible_series": record, "head_sea_only": "no", "sn_segments": "one_slope"}
        by_rainflow = edition.evaluate(set=ship | counted)["total_damage"].item()
    spectral = edition.evaluate(set=ship | at_rest)[name].item()
    return float(variances[omega > 2].sum() / variances.sum()), spectral / by_rainflow
