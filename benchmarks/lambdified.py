"""The rules' own expressions, one `sympy.lambdify` each, with the dimensions handled by hand."""

from collections.abc import Callable
from functools import cache, reduce

import numpy as np
import polars as pl
import sympy

import ruleengine

from .fleet import CONDITIONS

BOOLEANS = ("ground", "boxing_weld")


def compile_damage(rules: ruleengine.Rules) -> Callable[[pl.DataFrame], np.ndarray]:
    codes: dict[str, int] = {}

    def code(label: str) -> int:
        return codes.setdefault(label, len(codes))

    @cache
    def function(name: str) -> tuple[list[str], Callable[..., np.ndarray]]:
        expression = rules.expression(name)
        labels = (atom for atom in expression.atoms() if hasattr(atom, "among"))
        expression = expression.xreplace({one: sympy.Integer(code(one.name)) for one in labels})
        symbols = sorted(expression.free_symbols, key=str)
        return list(map(str, symbols)), sympy.lambdify(
            symbols, expression, ["scipy", "numpy"], cse=True
        )

    def damage(frame: pl.DataFrame) -> np.ndarray:
        values = {"condition": np.array([[code(c)] for c in CONDITIONS])}
        for series in frame.drop("id").get_columns():
            if series.name in BOOLEANS:
                values[series.name] = (series == "yes").to_numpy()
            elif series.dtype == pl.String:
                known = {label: code(label) for label in series.unique()}
                values[series.name] = series.replace_strict(known).to_numpy()
            else:
                values[series.name] = series.to_numpy()
        for name in ("stress_range", "mean_stress"):
            values[name] = np.stack([values[f"{name}.{c}"] for c in CONDITIONS])

        def value(name: str) -> np.ndarray:
            if name not in values:
                names, compiled = function(name)
                args = list(map(value, names))
                # Lambdify's `And` needs arrays of one shape.
                conditional = rules.expression(name).has(sympy.And, sympy.Or)
                values[name] = compiled(*(np.broadcast_arrays(*args) if conditional else args))
                if name == "grinding_credited":
                    values[name] = values[name] == 1
            return values[name]

        def among(name: str, *labels: str) -> np.ndarray:
            return reduce(np.logical_or, (values[name] == code(label) for label in labels))

        partial = among("joint", "fillet") & among("penetration", "partial")
        values["grinding_excluded"] = among("member", "stiffener") | values["boxing_weld"] | partial
        first = np.nan_to_num(value("maximum_stress"), nan=-np.inf).round(9).argmax(0)
        values["condition_1"] = values["condition"][first, 0]
        for name, source in (("range_1", "stress_range"), ("mean_1", "mean_stress")):
            values[name] = np.take_along_axis(values[source], first[None], 0)[0]
        total = np.nansum(value("condition_damage"), 0)
        return np.where(among("member", "hatch_corner"), value("hatch_damage"), total)

    return damage
