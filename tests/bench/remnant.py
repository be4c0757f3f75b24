"""CPU time of `kerrball.remnant`, for a million samples and for one measurement."""

import time
from typing import Any

import numpy as np

import kerrball

rng = np.random.default_rng(1)
samples = dict(frequency=rng.normal(249, 8, 10**6), damping_time=rng.normal(0.0041, 3e-4, 10**6))
cases: list[tuple[str, dict[str, Any]]] = [
    ("10^6 samples", samples),
    ("one measurement, 30 digits", dict(frequency=249, damping_time=0.0041)),
]
for name, measured in cases:
    start = time.process_time()
    kerrball.remnant(2, 2, 0, **measured, threads=1)
    print(f"{name}: {time.process_time() - start:.2f} s")
