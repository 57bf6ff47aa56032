"""The springing integrals for one hull, written directly in whole-array numpy."""

from pathlib import Path

import numpy as np
import polars as pl
import yaml
from scipy.special import gamma

ROOT = Path(__file__).parents[1]
SHIP = ROOT / "tests/cases/springing/ship.yaml"
_WAVES = yaml.safe_load((ROOT / "rules/abs-springing/2017/3-waves.yaml").read_text("utf-8"))
_TABLE = _WAVES["inputs"]["scatter_diagram"]["default"]
TZ, HS = np.array(_TABLE[0][1:]), np.array([row[0] for row in _TABLE[1:]])
PROBABILITY = np.array([row[1:] for row in _TABLE[1:]]) / 1e5
M, K, MODULUS, LIFE, DESIGN_SPEED = 3.0, 1.1e15, 70.0, 6.31e8, 24.0


def _moments(name: str) -> dict[int, np.ndarray]:
    """By order: an array over band, wave height, wave period and main heading."""
    table = pl.read_csv(SHIP.with_name(name)).sort(pl.nth(0, 1, 2))
    speeds, headings, omega = (np.unique(table[:, column]) for column in range(3))
    stress = table[:, 3].to_numpy().reshape(len(speeds), len(headings), -1) / MODULUS / 98.0665
    speed = DESIGN_SPEED * np.select([HS <= 6, HS <= 9, HS <= 12], [1, 0.75, 0.5], 0.25)
    spread = np.arange(-90, 91, 15)
    beta = np.array([180, 165, 150])[:, None] + spread
    weight = np.cos(np.radians(spread)) ** 2 / 6
    rao = stress[np.searchsorted(speeds, speed)][
        :, np.searchsorted(headings, 180 - abs(180 - beta))
    ]
    doppler = (speed * 1852 / 3600 / 9.81)[:, None, None, None] * np.cos(np.radians(beta))[
        ..., None
    ]
    encounter = abs(omega - doppler * omega**2)
    peak = 2 * np.pi / 1.408 / TZ[:, None]
    spectrum = (
        HS[:, None, None] ** 2 * 5 * peak**4 / 16 / omega**5 * np.exp(-1.25 * (peak / omega) ** 4)
    )
    power, bands = weight[:, None] * rao**2, np.stack([encounter <= 2, encounter > 2])
    transfers = {n: (bands * (power * encounter**n)).sum(-2) for n in (0, 1, 2, 4)}
    return {
        n: np.trapezoid(spectrum[:, :, None] * t[:, :, None], omega) for n, t in transfers.items()
    }


def _damage(name: str, combined: bool) -> float:
    m = _moments(name)
    m0, m2, m4 = (m[n].sum(0) for n in (0, 2, 4))
    rate = np.sqrt(m2 / m0) / (2 * np.pi)
    if combined:
        (low, high), (slow, fast) = m[0] / m0, np.sqrt(m[2] / m[0]) / (2 * np.pi)
        width = np.sqrt(1 - m[1][1] ** 2 / (m[0][1] * m[2][1]))
        envelope = low * slow * np.sqrt(1 + high / low * (fast * width / slow) ** 2)
        cross = np.sqrt(np.pi * low * high) * M * gamma(M / 2 + 0.5) / gamma(M / 2 + 1)
        factor = envelope / rate * (low ** (M / 2 + 2) * (1 - np.sqrt(high / low)) + cross)
        factor += fast / rate * high ** (M / 2)
    else:
        a = 0.926 - 0.033 * M
        factor = a + (1 - a) * (1 - np.sqrt(1 - m2**2 / (m0 * m4))) ** (1.587 * M - 2.323)
    terms = factor * rate * PROBABILITY[..., None] / 3 * m0 ** (M / 2)
    return float(LIFE / K * 8 ** (M / 2) * gamma(M / 2 + 1) * terms.sum())


def springing_factor() -> float:
    return sum(
        share
        * _damage(f"{draft}_draft_flexible.csv", True)
        / _damage(f"{draft}_draft_rigid.csv", False)
        for draft, share in (("design", 0.7), ("lowest", 0.3))
    )
