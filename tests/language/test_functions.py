"""Each row of the table of functions, held to sympy at 30 digits."""

import itertools

import numpy as np
import pytest
import sympy
import z3

import ruleengine
from ruleengine.language.functions import FUNCTIONS

POINTS = [-7.5, -1.0, -0.3, 0.0, 0.4, 1.0, 2.5, 11.0]


def in_range(x, argument):
    limits = (np.greater, argument.above), (np.greater_equal, argument.least)
    limits += ((np.less_equal, argument.most),)
    return all(within(x, limit) for within, limit in limits if limit is not None)


def samples(function):
    """Arguments, with sympy's value or with None where they are out of range."""
    for point in itertools.product(POINTS, repeat=len(function.arguments)):
        if not all(map(in_range, point, function.arguments)):
            yield point, None
            continue
        exact = [sympy.Rational(str(x)) for x in point]
        named = isinstance(function.sympy, str)
        value = getattr(sympy, function.sympy)(*exact) if named else function.sympy(sympy, *exact)
        yield point, float(value.evalf(30))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_is_computed_in_range_and_refused_outside(own_rules, name):
    function = FUNCTIONS[name]
    units = {f"x{i}": argument.unit.text for i, argument in enumerate(function.arguments)}
    inputs = ", ".join(f"{x}: {{unit: '{unit or 1}'}}" for x, unit in units.items())
    call = f"{name}({', '.join(units)})"
    define = f"y: {{unit: '{function.result.text or 1}', formula: '{call}'}}"
    text = f"inputs: {{{inputs}}}\ndefine: {{{define}}}"
    points, values = zip(*samples(function), strict=True)
    result = ruleengine.load(own_rules(text)).evaluate(
        dict(zip(units, np.transpose(points), strict=True))
    )
    np.testing.assert_allclose(result["y"], np.array(values, float), 1e-12, 1e-15)
    for point, value, message in zip(points, values, result["message"], strict=True):
        if value is None:
            assert function.outside and function.outside in message
        else:
            assert function.scalar(*point) == pytest.approx(value, rel=1e-12, abs=1e-15)


@pytest.mark.parametrize("name", [name for name, one in FUNCTIONS.items() if one.facts])
def test_what_the_solver_assumes_of_a_function_is_true(name):
    for point, value in samples(FUNCTIONS[name]):
        if value is not None:
            numbers = [z3.RealVal(str(sympy.Rational(repr(x)))) for x in (value, *point)]
            assert z3.is_true(z3.simplify(FUNCTIONS[name].facts(z3, *numbers))), point
