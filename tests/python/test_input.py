"""The meaning of float32, and size limits."""

import itertools
import tracemalloc
from fractions import Fraction

import numpy as np
import pandas
import pytest

import kerrball
import kerrball.qnm as qnm

SINGLE = np.float32(0.7)
CONTAINERS = {
    "scalar": SINGLE,
    "half": np.float16(0.7),
    "array": np.array([SINGLE]),
    "big-endian": np.array([SINGLE], dtype=">f4"),
    "mixed list": [SINGLE, 0.7],
    "nested list": [np.array([SINGLE]), np.array([0.7])],
    "series": pandas.Series([SINGLE]),
}


@pytest.mark.parametrize("a", CONTAINERS.values(), ids=CONTAINERS)
def test_float32_means_its_shortest_decimal(a):
    curve = kerrball.curve(2, 2)
    assert np.all(curve(a) == curve(0.7))
    assert np.all(curve.frequency_hz(0.5, a, a) == curve.frequency_hz(0.5, 0.7, 0.7))
    assert [row.a for row in kerrball.table(2, 2, 0, a, digits=5)] == [Fraction(7, 10)]
    assert np.all(np.asarray(kerrball.mode(2, 2, 0, a, digits=5).a, dtype=float) == 0.7)
    assert kerrball.check(l=2, m=2, n=0, a=a, omega=curve(0.7), tol=1e-12)


def test_float32_scalars_agree_in_qnm_and_harmonic():
    sequence = qnm.modes_cache(-2, 2, 2, 0)
    assert sequence(SINGLE)[:2] == sequence(0.7)[:2]
    assert kerrball.harmonic(2, 2, np.complex64(0.7 - 0.1j), digits=5).c == 0.7 - 0.1j


LARGE_ARRAY = np.broadcast_to(0.5, 10**7)
OVERSIZED_CALLS = {
    "array": lambda: kerrball.mode(2, 2, 0, LARGE_ARRAY),
    "range": lambda: kerrball.table(2, 2, 0, range(10**9)),
    "huge range": lambda: kerrball.table(2, 2, range(10**30)),
    "iterator": lambda: kerrball.table(2, 2, 0, itertools.repeat(0)),
    "nested": lambda: kerrball.mode(2, 2, 0, [LARGE_ARRAY[: 10**5]] * 1000),
    "broadcast": lambda: kerrball.scatter(2, 2, LARGE_ARRAY[: 10**6, None], LARGE_ARRAY[: 10**6]),
    "points": lambda: kerrball.harmonic(2, 2, 0, x=LARGE_ARRAY),
    "labels": lambda: kerrball.curve(2, 2, range(10**9)),
    "curve": lambda: kerrball.curve(2, 2)(range(10**9)),
    "grid": lambda: kerrball.spectrum(2, 0, grid=range(10**9)),
}


@pytest.mark.timeout(120)
@pytest.mark.parametrize("call", OVERSIZED_CALLS.values(), ids=OVERSIZED_CALLS)
def test_size_limit_is_tested_before_conversion(call):
    tracemalloc.start()
    try:
        with pytest.raises(kerrball.BadInput, match="limit of 1000000"):
            call()
        assert tracemalloc.get_traced_memory()[1] < 2 * 10**7
    finally:
        tracemalloc.stop()
