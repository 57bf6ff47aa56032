from itertools import product

import numpy as np
import pytest

from ruleengine.evaluation import masks

CASES = 600
SHAPES = [(1, 1), (3, 1), (1, CASES), (3, CASES)]
RANDOM = np.random.default_rng(0)


def assert_same(found, expected):
    found, expected = np.broadcast_arrays(found, expected)
    np.testing.assert_array_equal(found, expected, strict=True)


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("at", [(0, 0), (1, 300), (2, CASES - 1)])
def test_one_case_decides_some_and_every_wherever_it_stands(order, at):
    fault = np.zeros((3, CASES), np.uint8, order)
    assert not masks.some(fault) and masks.every(fault == 0)
    fault[at] = 2
    assert masks.some(fault) and not masks.every(fault == 0)


@pytest.mark.parametrize(("one", "other"), list(product(SHAPES, SHAPES)))
def test_the_shortcuts_agree_with_numpy(one, other):
    for share, own_share in product([0, 0.5, 1], repeat=2):
        mask, second = RANDOM.random(one) < share, RANDOM.random(other) < own_share
        assert_same(masks.both(mask, second), mask & second)
        assert_same(masks.either(mask, second), mask | second)
        for severity in (1, 3):
            fault = second * np.uint8(severity)
            assert_same(masks.gated(mask, fault), mask * fault)
        numbers, codes = RANDOM.normal(size=other), RANDOM.integers(0, 9, other, np.int16)
        assert_same(masks.blanked(numbers, mask), np.where(mask, np.nan, numbers))
        assert_same(masks.blanked(codes, mask), np.where(mask, np.int16(-1), codes))
        for constant in (np.zeros((1, 1)), np.full((1, 1), 2.5)):
            assert_same(masks.blend(mask, numbers, constant), np.where(mask, numbers, constant))
            assert_same(masks.blend(mask, constant, numbers), np.where(mask, constant, numbers))


def test_a_choice_by_member_is_the_same_for_all_cases():
    guards = [np.array([2, 0, 1, 0]).reshape(1, 4, 1) == index for index in range(3)]
    values = [RANDOM.normal(size=(rows, 1, CASES)) for rows in (3, 1, 3)]
    assert_same(masks.select(list(zip(guards, values, strict=True))), np.select(guards, values))
