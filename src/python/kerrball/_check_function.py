"""Calls a solver function on the standard test cases."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ._call import Progress, open_progress
from ._core import BadInput
from ._input import is_array

Solver = Callable[[int, int, int, int, float], Any]


class Case(NamedTuple):
    s: int
    l: int
    m: int
    n: int
    a: float


# s, l, m, n and the spins.
_CASES = [
    # The modes of ringdown models.
    (-2, 2, 2, 0, (0, 0.3, 0.686, 0.9, 0.99, 0.999)),
    (-2, 2, 2, 1, (0, 0.686, 0.9, 0.99, 0.999)),
    (-2, 2, 1, 0, (0.686, 0.9, 0.99)),
    (-2, 2, 0, 0, (0.686, 0.99)),
    (-2, 3, 3, 0, (0, 0.686, 0.99)),
    (-2, 3, 2, 0, (0.686, 0.99)),
    (-2, 4, 4, 0, (0.686, 0.99)),
    (-2, 5, 5, 0, (0.686,)),
    # Retrograde modes, and higher multipoles.
    (-2, 2, -2, 0, (0.686, 0.99)),
    (-2, 2, -1, 1, (0.9,)),
    (-2, 3, -3, 2, (0.9,)),
    (-2, 7, 3, 0, (0.9,)),
    # Overtones, for which continued fractions converge slowly and modes are closely spaced.
    (-2, 2, 2, 2, (0.686, 0.99)),
    (-2, 2, 2, 3, (0.686, 0.99)),
    (-2, 2, 2, 7, (0, 0.686)),
    (-2, 2, -2, 5, (0.9,)),
    (-2, 2, 0, 4, (0.99,)),
    # Before, at and after the close approach of two overtones, where labels are easily exchanged.
    (-2, 2, 2, 5, (0.85, 0.897, 0.95)),
    (-2, 2, 2, 6, (0.85, 0.897, 0.95)),
    (-2, 3, 1, 5, (0.98,)),
    (-2, 3, 1, 6, (0.98,)),
    # Electromagnetic and scalar fields.
    (-1, 1, 1, 0, (0, 0.686, 0.99)),
    (-1, 2, -1, 1, (0.9,)),
    (0, 0, 0, 0, (0, 0.686)),
    (0, 1, 1, 0, (0.99,)),
    (0, 2, 2, 1, (0.9,)),
]


def standard_cases(
    *, s: Any = None, l: Any = None, m: Any = None, n: Any = None, a_max: float = 1
) -> list[Case]:
    """List the cases on which `check` calls a function, all on the regular branch.

    Parameters
    ----------
    s, l, m, n : int or iterable of int, optional
        Keep only the cases with these labels.
    a_max : float
        Keep only the cases up to this spin.

    Returns
    -------
    list of named tuples (s, l, m, n, a)

    Examples
    --------
    >>> kerrball.standard_cases(l=5)
    [Case(s=-2, l=5, m=5, n=0, a=0.686)]
    """
    allowed = [x if x is None else set(x if is_array(x) else [x]) for x in (s, l, m, n)]
    return [
        Case(*row[:4], float(a))
        for row in _CASES
        if all(values is None or x in values for x, values in zip(row[:4], allowed, strict=True))
        for a in row[4]
        if a <= a_max
    ]


@dataclass
class SolverRun:
    """The results of a solver. `errors` has its exception messages, by row index."""

    cases: list[Case] = field(default_factory=list)
    omega: list[Any] = field(default_factory=list)
    skipped: list[Case] = field(default_factory=list)
    errors: dict[int, str] = field(default_factory=dict)

    def columns(self) -> dict[str, Any]:
        return dict(zip(Case._fields, zip(*self.cases, strict=True), strict=True), omega=self.omega)


def _extract_frequency(result: Any) -> Any:
    if isinstance(result, np.ndarray) and result.size == 1:
        return result.reshape(())[()]
    if is_array(result):
        raise TypeError(f"the function must return omega alone, not a {type(result).__name__}")
    omega = getattr(result, "omega", result)
    complex(omega)
    return complex(omega) if isinstance(omega, str) else omega


def run_solver(solver: Solver, cases: Iterable[Iterable[Any]], progress: Progress) -> SolverRun:
    try:
        all_cases = [Case(*case) for case in cases]
    except TypeError as error:
        raise BadInput(f"cases has an invalid item; expected (s, l, m, n, a): {error}") from None
    solver_run = SolverRun()
    failures: list[Exception] = []
    with open_progress(progress) as report_progress:
        for done, case in enumerate(all_cases):
            report_progress("calling the solver", done / len(all_cases))
            try:
                result = solver(*case)
                omega = None if result is None else _extract_frequency(result)
            except NotImplementedError:
                omega = None
            except Exception as error:
                failures.append(error)
                solver_run.errors[len(solver_run.cases)] = f"raised {type(error).__name__}: {error}"
                omega = complex("nan+nanj")
            if omega is None:
                solver_run.skipped.append(case)
            else:
                solver_run.cases.append(case)
                solver_run.omega.append(omega)
    if not solver_run.cases:
        raise BadInput(
            "there is nothing to check: the function skipped every case; "
            f"expected a frequency for at least one of {len(all_cases)} cases"
        )
    if len(failures) == len(solver_run.cases):
        # The original traceback best explains an error such as a wrong signature.
        raise failures[0]
    return solver_run
