"""Synthetic hot spots of a fleet of bulk carriers."""

import numpy as np
import polars as pl

CONDITIONS = ("homogeneous", "alternate", "normal_ballast", "heavy_ballast")


def hot_spots(count: int, first: int = 0) -> pl.DataFrame:
    """Labels are plain strings in no order, and a value that does not apply is null."""
    random = np.random.default_rng(first)

    def labels(*choices: str, p: list[float] | None = None) -> pl.Series:
        return pl.Series(choices).gather(random.choice(len(choices), count, p=p))

    frame = pl.DataFrame(
        {
            "id": "HS" + pl.int_range(first, first + count, eager=True).cast(pl.String),
            "length": random.uniform(150, 320, count).round(1),
            "ship_type": labels("BC-A", "BC-B", "BC-C"),
            "member": labels("primary", "stiffener", "hatch_corner", p=[0.5, 0.45, 0.05]),
            "joint": labels("butt", "fillet", "non_welded"),
            "ground": labels("no", "yes", p=[0.8, 0.2]),
            "penetration": labels("full", "deep", "partial"),
            "boxing_weld": labels("no", "yes", p=[0.9, 0.1]),
            "profile": labels("flat_bar", "bulb", "angle", "tee"),
            "space": labels("ballast_tank", "fuel_oil_tank", "cargo_hold", "void"),
            "yield_stress": random.choice([235.0, 315.0, 355.0, 390.0], count),
            "thickness": random.uniform(10, 40, count).round(1),
            **{f"stress_range.{c}": random.uniform(20, 400, count).round(1) for c in CONDITIONS},
            **{f"mean_stress.{c}": random.uniform(-350, 300, count).round(2) for c in CONDITIONS},
            "hatch_stress_range": random.uniform(100, 450, count).round(1),
        }
    )
    hatch = pl.col("member") == "hatch_corner"
    return frame.with_columns(
        pl.when(~hatch).then(pl.col(r"^(stress_range|mean_stress)\..*$")),
        pl.when(hatch).then("hatch_stress_range"),
    ).with_columns(pl.when(pl.col("ship_type") == "BC-A").then(pl.col(r"^.*\.alternate$")))
