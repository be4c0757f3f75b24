#!/usr/bin/env python3
"""Compares a 40x40 pseudospectrum on the grid 30x6 with one LAPACK SVD in doubles a point.

Usage: pseudospectrum.py. Requires the Python package. Times are CPU times on one thread. Exits with
1 if a map takes more than half the time of the SVDs.
"""

import math
import sys
import time

import numpy as np
from threadpoolctl import threadpool_info, threadpool_limits

import kerrball

SPIN = 0.7
SAMPLE_STRIDE = 41


def main() -> int:
    matrices = kerrball.operator(m=2, a=SPIN, grid="30x6", digits=17)
    factor = np.linalg.cholesky(matrices.gram.to_numpy()).conj().T
    h = 1j / (1 + math.sqrt(1 - SPIN**2)) * factor @ matrices.L.to_numpy() @ np.linalg.inv(factor)
    print("BLAS kernels:", [library.get("architecture") for library in threadpool_info()])
    max_ratio = 0.0
    for coarse in ("none", None):
        start = time.process_time()
        points = kerrball.pseudospectrum(
            2, SPIN, re="-1:0.95:0.05", im="-1.75:0.2:0.05", grid="30x6", coarse=coarse, threads=1
        )
        seconds = time.process_time() - start
        sample = points.at[::SAMPLE_STRIDE]
        shifted = [h - z * np.eye(len(h)) for z in sample]
        start = time.process_time()
        values = [np.linalg.svd(matrix, compute_uv=False)[-1] for matrix in shifted]
        svd_seconds = (time.process_time() - start) / len(sample)
        ratio = seconds / (svd_seconds * len(points))
        max_ratio = max(max_ratio, ratio)
        error = np.max(np.abs(values / points.epsilon[::SAMPLE_STRIDE] - 1))
        print(
            f"coarse grid {coarse or 'default'}: {seconds:.1f} s for {len(points)} points, "
            f"minimum epsilon {points.epsilon.min():.1e}; {1000 * svd_seconds:.1f} ms an SVD, "
            f"with relative errors up to {error:.1e}; ratio {ratio:.2f}"
        )
    return 0 if max_ratio <= 0.5 else 1


if __name__ == "__main__":
    with threadpool_limits(1):
        sys.exit(main())
