"""Vectors and matrices of balls, which convert to numpy, mpmath and python-flint."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._balls import Ball
from ._tables import round_centres


class BallArray:
    """A vector or a matrix of complex balls. It is indexed as a numpy array is.

    `numpy.asarray(array)` is `array.to_numpy()`.

    Examples
    --------
    >>> gram = kerrball.operator(m=2, a=0.7, grid="4x2").gram
    >>> gram.shape, gram.to_numpy().dtype, type(gram[0, 0]).__name__
    ((16, 16), dtype('complex128'), 'MatrixBall')
    """

    def __init__(self, balls: NDArray[np.object_]) -> None:
        self._balls = balls

    @property
    def shape(self) -> tuple[int, ...]:
        """The length of a vector, or the numbers of rows and columns of a matrix."""
        return self._balls.shape

    def to_numpy(self) -> NDArray[np.complex128]:
        """Return the centres, rounded to doubles."""
        return round_centres(self._balls.ravel().tolist()).reshape(self.shape)

    def to_mpmath(self) -> Any:
        """Return the centres, with every digit, as an `mpmath.matrix`. A vector is a column."""
        import mpmath

        return mpmath.matrix([[ball.to_mpmath() for ball in row] for row in self._get_rows()])

    def to_flint(self) -> Any:
        """Return a `flint.acb_mat` that contains the balls, whatever `flint.ctx.prec` is.

        A vector is a column.
        """
        import flint

        def to_rational(x: Any) -> Any:
            return flint.fmpq(*Fraction(x).as_integer_ratio())

        def to_acb(ball: Ball) -> Any:
            parts = ball.re, ball.im
            digits = max(len(part.as_tuple().digits) for part in parts)
            with flint.ctx.workprec(4 * digits + 32):
                error = flint.arb(0, flint.arb(to_rational(ball.radius)).upper())
                return flint.acb(*(flint.arb(to_rational(part)) + error for part in parts))

        return flint.acb_mat([[to_acb(ball) for ball in row] for row in self._get_rows()])

    def _get_rows(self) -> NDArray[np.object_]:
        return self._balls.reshape(len(self), -1)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.to_numpy(), dtype=dtype)

    def __len__(self) -> int:
        return len(self._balls)

    def __getitem__(self, index: Any) -> Any:
        part = self._balls[index]
        return BallArray(part) if isinstance(part, np.ndarray) else part

    def __iter__(self) -> Iterator[Any]:
        return (self[index] for index in range(len(self)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BallArray) and self._balls.tolist() == other._balls.tolist()

    def __repr__(self) -> str:
        return f"<BallArray of shape {self.shape}>"
