import math

import pytest

from trainctl.railway.roots import halved, narrowed, root_between, search_between


def searched(error, low, high):
    search = search_between(low, high, math.nan)
    while search.high - search.low > 1e-9 and abs(found := error(search.guess)) > 1e-12:
        search = narrowed(search, found, 1.0)
        assert search.steps < 200
    return search.guess


@pytest.mark.parametrize("solve", [searched, lambda error, low, high: root_between(error, low, high, 1e-10)])
@pytest.mark.parametrize(
    ("error", "root"),
    [
        (lambda x: x**3 - 2, 2 ** (1 / 3)),
        (lambda x: math.copysign(1, x - 0.3), 0.3),
        (lambda x: x - 9, 5),
        (math.exp, -1),
    ],
)
def test_a_root_or_the_nearer_bound_is_found(solve, error, root):
    assert solve(error, -1.0, 5.0) == pytest.approx(root, abs=1e-8)


def test_coasting_is_tried_before_any_other_command():
    search = search_between(-1.0, 0.6, math.nan)
    assert (search.guess, halved(search, False).guess) == (0, 0.3)
