import cmath
import math
from itertools import accumulate, pairwise

import pytest

from lockfit.procedures.catalogue.screw_order import cross_order
from lockfit.procedures.errors import LockfitError


def test_the_orders_in_common_use_for_flanges():
    assert cross_order(8) == [1, 5, 3, 7, 2, 6, 4, 8]
    assert cross_order(12) == [1, 7, 4, 10, 2, 8, 5, 11, 3, 9, 6, 12]


@pytest.mark.parametrize("slit", [False, True])
def test_every_count_is_balanced_and_evenly_spread(slit):
    for count in range(1, 201):
        order = cross_order(count, slit)
        assert sorted(order) == list(range(1, count + 1))
        pulls = accumulate(cmath.exp(2j * math.pi * screw / count) for screw in order)
        assert max(map(abs, pulls)) <= 2.2, count
        if count >= 12:
            half = sorted(order[: count // 2])
            assert max(b - a for a, b in pairwise([*half, half[0] + count])) * 360 / count <= 90, count
        if slit and count > 1:
            assert abs(order.index(1) - order.index(count)) == 1, count


@pytest.mark.parametrize("count", [0, -3, 201, 2.5, True])
def test_an_impossible_count_is_refused(count):
    with pytest.raises(LockfitError, match="1 to 200"):
        cross_order(count)


def test_the_command(cli):
    assert cli("sequence", "８", "--json").json == [1, 5, 3, 7, 2, 6, 4, 8]
    assert cli("sequence", 4).out == "1-3-2-4\n"
    assert cli("sequence", -1)[::2] == (2, "lockfit: Number of screws: give a whole number from 1 to 200, not -1.\n")
