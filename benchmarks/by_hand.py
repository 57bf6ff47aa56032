"""The CSR chain after RCN3 as one would write it in whole-array numpy, with no validation."""

import numpy as np
import polars as pl
from scipy.special import gamma, gammainc, gammaincc

from .fleet import CONDITIONS

TIME_SHARES = np.array(
    [[[0.7, 0, 0.15, 0.15], [0.6, 0.1, 0.15, 0.15]], [[0.5, 0, 0.2, 0.3], [0.25, 0.25, 0.2, 0.3]]]
)


def damage(frame: pl.DataFrame) -> np.ndarray:
    def among(column: str, *labels: str) -> np.ndarray:
        return frame[column].is_in(labels).to_numpy()

    length, reh, t = (frame[name].to_numpy() for name in ("length", "yield_stress", "thickness"))
    ranges, means = (
        np.stack([frame[f"{name}.{c}"].to_numpy() for c in CONDITIONS])
        for name in ("stress_range", "mean_stress")
    )
    hatch, stiffener = among("member", "hatch_corner"), among("member", "stiffener")
    butt, fillet = among("joint", "butt"), among("joint", "fillet")
    ground = among("ground", "yes") & ~stiffener & among("boxing_weld", "no")
    ground &= butt | among("penetration", "deep", "full")
    notch = np.select([butt & ground, butt, fillet & ground, fillet], [1.1, 1.25, 1.15, 1.3], 1.0)
    residual = np.where(stiffener & (butt | fillet), 0.25 * reh, 0)

    first = np.nan_to_num(means + ranges / 2, nan=-np.inf).round(9).argmax(0)
    range_1, mean_1 = (np.take_along_axis(a, first[None], 0)[0] for a in (ranges, means))
    local_1 = np.where(
        0.6 * range_1 >= 2.5 * reh,
        -0.18 * range_1,
        np.minimum(reh - 0.6 * range_1, mean_1 + residual),
    )
    local = np.maximum(0.24 * ranges - reh, local_1 - mean_1 + means)
    local = np.where(0.24 * ranges >= reh, -0.18 * ranges, local)
    np.put_along_axis(local, first[None], local_1[None], 0)
    log_n = np.log(1e4)
    equivalent = ranges * np.maximum(0.4, np.maximum(0, 0.5 + log_n / 4 * local / ranges) ** 0.25)
    shares = TIME_SHARES[(length >= 200).astype(int), among("ship_type", "BC-A").astype(int)].T
    equivalent[0, hatch] = 0.77 * frame["hatch_stress_range"].to_numpy()[hatch]
    shares[0, hatch] = 1

    thin = hatch | (stiffener & among("profile", "flat_bar", "bulb")) | (t < 22)
    factor = np.where(among("space", "ballast_tank", "fuel_oil_tank"), 1.05, 1.03) * notch
    factor *= 1200 / (965 + reh) * np.where(thin, 1, (t / 22) ** 0.25)
    stress = factor * equivalent
    nu = 100.3 / stress * log_n
    integral = gamma(5) * gammaincc(5, nu) + gamma(8) * gammainc(8, nu) / nu**3
    cycles = 0.85 * 7.884e8 / (4 * np.log10(length))
    return cycles / 1.014e15 / log_n**4 * np.nansum(shares * stress**4 * integral, 0)
