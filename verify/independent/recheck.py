"""Prove that a Kerr quasinormal mode lies inside each ball of a kerrball table (JSON or CSV).

Only s, m, a and the balls of omega and A are read. This proves existence, not the labels l, n
and branch. Exit codes: 0 every row is proved, 2 bad input, 3 a row is unproved or there is none.

The program needs python-flint alone and shares no code with kerrball. Its lemmas are proved in
docs/proofs/independent-checker.md. Functions named choose_* use floats and only propose values.
"""

import argparse
import csv
import io
import json
import math
import re
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import dropwhile, pairwise
from pathlib import Path
from typing import Any, NamedTuple

from flint import acb, acb_mat, acb_poly, arb, ctx, fmpq

MAX_DIGITS = 2000
MAX_STEP_COUNT = 5000
MAX_TERM_COUNT = 50_000
MAX_NEWTON_ITERATIONS = 12
GUARD_BITS = (48, 96, 160, 256, 400, 640, 1000)  # of the successive attempts
BALL_COLUMNS = [f"{part}_{name}" for name in ("omega", "A") for part in ("re", "im", "radius")]
COLUMNS = ["s", "m", "a", *BALL_COLUMNS]


class ProofError(Exception):
    """A hypothesis could not be verified. This does not show that the row is wrong."""


class PrecisionError(ProofError):
    """A ProofError that a higher precision may remove."""


class PrintedBall(NamedTuple):
    """The square whose real and imaginary parts are within radius of real and imag."""

    real: fmpq
    imag: fmpq
    radius: fmpq


class Row(NamedTuple):
    """The claim that (omega, A) of a mode with these s, m and a lies in balls[0] x balls[1]."""

    s: int
    m: int
    a: fmpq
    balls: tuple[PrintedBall, ...]


# (p0, p1, p2, q0, q1, q2, r0, r1) stands for the differential equation
# (p0 + p1 x + p2 x^2) y'' + (q0 + q1 x + q2 x^2) y' + (r0 + r1 x) y = 0.
Equation = tuple[acb, ...]
Pair = tuple[acb, acb]

# ---- The separated Teukolsky equations (Lemmas 1 and 2)


def build_radial_equation(row: Row, omega: acb, A: acb) -> Equation:
    """Return the equation of y, where x = r - r+ and R = e^(i omega r) x^xi (x + d)^eta y."""
    s, m, a, i = row.s, row.m, acb(row.a), acb(0, 1)
    d = acb(2 * arb(1 - row.a**2).sqrt())  # r+ - r-
    K = omega * (2 + d) - a * m  # (r^2 + a^2) omega - a m at r+
    k = 2 * i * omega
    q0, q1 = (1 - s) * d - 2 * i * K, k * (d - 2) + 2 * (1 - s)
    r0 = 4 * omega * K + i * omega * (4 * s + d - 2) - 2 * s - A - a * omega * (a * omega - 2 * m)
    return acb(0), d, acb(1), q0, q1, k, r0, k * (1 - 2 * k)


def build_angular_equation(row: Row, omega: acb, A: acb) -> Equation:
    """Return the equation of y, where S = e^(c x) (1 + x)^alpha (1 - x)^beta y."""
    s, c = row.s, acb(row.a) * omega
    total = max(abs(row.m), abs(s))  # alpha + beta
    difference = (abs(row.m - s) - abs(row.m + s)) // 2  # alpha - beta, an integer
    q0, q1 = 2 * (c + difference), acb(-2 * (total + 1))
    r0 = A + s * (s + 1) - total * (total + 1) + c * (c + 2 * difference)
    return acb(1), acb(0), acb(-1), q0, q1, -2 * c, r0, -2 * c * (1 + total + s)


# ---- Solutions with error bounds (Lemmas 3 to 5)


def inflate(value: acb, error: arb) -> acb:
    """Return a ball that contains value + e for every complex e with |e| <= error."""
    if not error.is_finite():
        raise PrecisionError(f"an error bound is not finite: {error}")
    interval = arb(0, error.abs_upper())
    return value + acb(interval, interval)


def shift_equation(equation: Equation, x: acb, h: acb) -> Equation:
    """Return the equation that y(x + h t) satisfies as a function of t."""
    p0, p1, p2, q0, q1, q2, r0, r1 = equation
    h2 = h * h
    p = p0 + (p1 + p2 * x) * x, (p1 + 2 * p2 * x) * h, p2 * h2
    q = (q0 + (q1 + q2 * x) * x) * h, (q1 + 2 * q2 * x) * h2, q2 * h2 * h
    return *p, *q, (r0 + r1 * x) * h2, r1 * h2 * h


def is_tail_geometric(equation: Equation, n: int, singular: bool) -> bool:
    """Test the hypothesis of Lemma 3 for a normalised equation and every index from n >= 1."""
    _, p1, p2, q0, q1, q2, r0, r1 = (value.abs_upper() for value in equation)
    ratio = arb(8) / 7
    bound = (p2 + q1 / n + r0 / n**2) * ratio + (q2 / n + r1 / n**2) * ratio**2
    if singular:
        return bound < 1 and bound < 1 + equation[3].real / n
    return (p1 + q0 / n + bound) * ratio < 1


def sum_series(terms: list[acb], h: acb) -> Pair:
    """Return y and dy/dx at t = 1, if the tail decays at least like (7/8)^j (Lemma 3)."""
    size = sum((term.abs_upper() for term in terms[-3:]), arb(0))
    polynomial = acb_poly(terms)
    value = inflate(polynomial(acb(1)), 7 * size)
    derivative = inflate(polynomial.derivative()(acb(1)), (7 * (len(terms) - 1) + 56) * size)
    return value, derivative / h


def is_negligible(terms: list[acb], bits: int) -> bool:
    """Test whether the last terms are below 2^-bits. Only the tightness depends on this."""
    if not terms[-1].is_finite():
        raise PrecisionError("a series coefficient has a pole near omega")
    return all(abs(term.mid()) < arb((1, -bits)) for term in terms[-3:])


def solve_frobenius(equation: Equation, x: acb, h: acb, bits: int) -> Pair:
    """Return y and y' at x + h. x must be a simple zero of p; y is analytic there and y(x) = 1."""
    shifted = shift_equation(equation, x, h)
    normalised = tuple(value / shifted[1] for value in shifted)
    _, _, p2, q0, q1, q2, r0, r1 = normalised
    y = [acb(0), acb(1)]  # from y_(-1)
    for n in range(MAX_TERM_COUNT):
        c1, c2 = (p2 * (n - 1) + q1) * n + r0, q2 * (n - 1) + r1
        y.append((c1 * y[-1] + c2 * y[-2]) / ((q0 + n) * -(n + 1)))
        if n % 8 == 7 and is_negligible(y, bits) and is_tail_geometric(normalised, n, True):
            return sum_series(y[1:], h)
    raise ProofError(f"a Frobenius series needs more than {MAX_TERM_COUNT} terms")


def compute_transfer_matrix(equation: Equation, x: acb, h: acb, bits: int) -> acb_mat:
    """Return the matrix that maps (y, y') at the ordinary point x to (y, y') at x + h."""
    shifted = shift_equation(equation, x, h)
    normalised = tuple(value / shifted[0] for value in shifted)
    _, p1, p2, q0, q1, q2, r0, r1 = normalised
    u, v = [acb(0), acb(1), acb(0)], [acb(0), acb(0), acb(1)]  # from index -1
    for n in range(MAX_TERM_COUNT):
        c0, c1, c2 = (p1 * n + q0) * (n + 1), (p2 * (n - 1) + q1) * n + r0, q2 * (n - 1) + r1
        divisor = acb(-(n + 1) * (n + 2))
        u.append((c0 * u[-1] + c1 * u[-2] + c2 * u[-3]) / divisor)
        v.append((c0 * v[-1] + c1 * v[-2] + c2 * v[-3]) / divisor)
        is_small = n % 8 == 7 and is_negligible(u, bits) and is_negligible(v, bits)
        if is_small and is_tail_geometric(normalised, n, False):
            (u0, u1), (v0, v1) = sum_series(u[1:], h), sum_series(v[1:], h)
            return acb_mat([[u0, v0 * h], [u1, v1 * h]])
    raise ProofError(f"a Taylor series needs more than {MAX_TERM_COUNT} terms")


def solve_asymptotic(coefficients: Sequence[acb], x: acb, order: int) -> Pair:
    """Return w and w' at x for the solution that tends to 1 on the ray through x (Lemma 4) of

    (1 + d/x) w'' + (k + b1/x + b2/x^2) w' + (c0/x^2 + c1/x^3) w = 0.
    """
    d, k, b1, b2, c0, c1 = coefficients
    u, distance = 1 / x, abs(x)
    w = [acb(0), acb(1)]  # from w_(-1)
    for n in range(order + 1):
        numerator = ((n + 1 - b1) * n + c0) * w[-1] + ((d * n - b2) * (n - 1) + c1) * w[-2]
        w.append(numerator / (k * (n + 1)))
    omitted, n = w.pop(), order + 1
    decay, leading = -(k * x).real / distance, 1 - abs(d) / distance
    coupling = abs(b1 - k * d) + abs(b2) / distance + (abs(c0) + abs(c1) / distance) / n
    margin = decay * leading - coupling / distance
    if not (leading > 0 and margin > 0):
        raise PrecisionError(f"the remainder of the asymptotic series has no bound: {order=}")
    residual = abs(k * n * omitted) + abs(((d * n - b2) * order + c1) * w[-1]) / distance
    error = residual / distance ** (order + 2) / margin
    polynomial = acb_poly(w[1:])
    value, derivative = polynomial(u), -u * u * polynomial.derivative()(u)
    return inflate(value, error * distance / n), inflate(derivative, error)


def solve_outgoing(equation: Equation, x: acb) -> Pair:
    """Return (y, y') / x^nu at x for the solution with y ~ x^nu on the ray through x (Lemma 5)."""
    _, d, _, q0, q1, k, r0, _ = equation
    nu = 2 * k - 1
    b1, b2 = q1 + 2 * nu, q0 + 2 * nu * d
    c0, c1 = r0 + nu * (q1 + nu - 1), nu * (q0 + (nu - 1) * d)
    w, derivative = solve_asymptotic((d, k, b1, b2, c0, c1), x, choose_order(k * x))
    return w, derivative + nu * w / x


def solve_ingoing(equation: Equation, x: acb, bits: int) -> Pair:
    """Return y and y' at x for the solution that is ingoing at the horizon, where y = 1."""
    _, d, _, q0, q1, k, r0, r1 = equation
    if not d.is_zero():
        return solve_frobenius(equation, acb(0), x, bits)
    # At |a| = 1 the horizon is an irregular singular point: use the variable 1/x (Lemma 5).
    w, derivative = solve_asymptotic((d, -q0, 2 - q1, -k, r0, r1), 1 / x, choose_order(q0 / x))
    return w, -derivative / (x * x)


def multiply_matrices(factors: list[acb_mat]) -> acb_mat:
    """Return factors[-1] ... factors[0]. A balanced product limits the growth of the radii."""
    if len(factors) == 1:
        return factors[0]
    middle = len(factors) // 2
    return multiply_matrices(factors[middle:]) * multiply_matrices(factors[:middle])


def compute_wronskians(row: Row, omega: acb, A: acb, path: Sequence[complex], bits: int) -> Pair:
    """Enclose F(omega, A): the radial and the angular Wronskian, which both vanish at a mode."""
    radial, angular = build_radial_equation(row, omega, A), build_angular_equation(row, omega, A)
    factors = [acb_mat(2, 1, solve_ingoing(radial, acb(path[0]), bits))]
    for start, end in pairwise(path):
        if not (start.imag * end.imag > 0 or min(start.real, end.real) > 0):
            raise ProofError(
                f"the integration path may cross the negative real axis: {start} to {end}"
            )
        factors.append(compute_transfer_matrix(radial, acb(start), acb(end) - acb(start), bits))
    state = multiply_matrices(factors)
    outgoing = solve_outgoing(radial, acb(path[-1]))
    south = solve_frobenius(angular, acb(-1), acb(1), bits)
    north = solve_frobenius(angular, acb(1), acb(-1), bits)
    scale = (acb(0, 2) * omega * acb(path[-1])).exp()  # nonzero; helps Newton's method converge
    return (
        (state[0, 0] * outgoing[1] - state[1, 0] * outgoing[0]) * scale,
        south[0] * north[1] - south[1] * north[0],
    )


# ---- Unproved choices: the proof verifies all that it needs of them


def choose_order(phase: acb) -> int:
    """Return the index near which the terms of an asymptotic series are smallest."""
    return int(abs(complex(phase)))


def choose_path(equation: Equation, bits: int) -> list[complex]:
    """Return points from near the horizon to near infinity along which y_in is well conditioned."""
    _, d, _, q0, q1, k, r0, r1 = (complex(value) for value in equation)
    if min(abs(k), abs(q0 if equation[1].is_zero() else d)) < 1e-30:
        raise ProofError("omega is within 1e-30 of a branch point, or 0 < r+ - r- < 1e-30")
    outer = complex(-1, math.copysign(1, k.imag)) / math.sqrt(2)
    inner = complex(-1, math.copysign(1, q0.imag)) / math.sqrt(2)
    if abs(q0.imag) < 4 * abs(d):
        inner = outer
    path = [inner * (0.4 * abs(d) if d else abs(q0) / (0.7 * bits))]
    corners = [outer * (0.7 * bits + 2 * abs(k) + abs(r0) ** 0.5) / abs(k)]
    if inner != outer:  # pass to the right of the horizon
        size = max(abs(path[0]), abs(q0 / k) ** 0.5)
        corners = [inner * size, -outer * size, -inner * size, *corners]
    for corner in corners:
        while (x := path[-1]) != corner:
            p = abs(x * (x + d))
            rate = abs(q0 + (q1 + k * x) * x) / p + 2 * math.sqrt(abs(r0 + r1 * x) / p)
            fraction = min(abs(x) / 4, abs(x + d) / 4, 12 / rate) / abs(corner - x)
            path.append(corner if fraction >= 1 else x + fraction * (corner - x))
            if len(path) > MAX_STEP_COUNT:
                raise ProofError(f"the integration path needs more than {MAX_STEP_COUNT} steps")
    return path


# ---- The existence proof (Lemma 6 and the theorem)


def enclose_mode(row: Row, center: list[acb], exponent: int, guard_bits: int) -> Pair:
    """Refine center in place by Newton's method; return balls that contain (omega, A) of a mode."""
    bits, coarse_bits = exponent + guard_bits, 24 + guard_bits // 4
    h, rho = arb((1, -exponent)), arb((1, -coarse_bits))
    if not h < rho:
        raise ProofError(f"the step h = {h} is not below the radius rho = {rho}")
    for _ in range(MAX_NEWTON_ITERATIONS):
        omega, A = center  # exact points
        path = choose_path(build_radial_equation(row, omega, A), bits)
        value = compute_wronskians(row, omega, A, path, bits)
        shifted = [
            compute_wronskians(row, *z, path, bits) for z in [(omega + h, A), (omega, A + h)]
        ]
        jacobian = acb_mat([[(column[i] - value[i]) / h for column in shifted] for i in (0, 1)])
        step = solve_linear(jacobian, value)
        if not all(z.rad() < (h + abs(z.mid())) / 16 for z in step):
            raise PrecisionError("the Newton step is lost in rounding errors")
        center[:] = (omega - step[0]).mid(), (A - step[1]).mid()
        if all(abs(z) < h / 2 for z in step):
            break
        if not all(abs(z) < 1 + abs(omega) for z in step):
            raise ProofError(f"Newton's method diverges from the printed centre: {complex(omega)}")
    else:
        raise ProofError(
            f"Newton's method does not converge from the printed centre: {complex(omega)}"
        )

    # Cauchy's estimate on the polydisc of radius rho bounds F minus its affine model.
    image = compute_wronskians(row, inflate(omega, rho), inflate(A, rho), path, coarse_bits + 8)
    factor = 3 * (h / rho) ** 2 / (1 - h / rho)
    residual = [inflate(f, factor * abs(z - z.mid())) for f, z in zip(value, image, strict=True)]
    step = solve_linear(jacobian, residual)
    if not all(abs(z) < h for z in step):
        raise PrecisionError("the fixed-point test fails")
    omega, A = omega - step[0], A - step[1]

    # The rays must be those of the sheet that is cut vertically below each branch point.
    if not omega.real * path[-1].imag > 0:
        raise ProofError(f"omega is on or beyond the branch cut Re omega = 0: {complex(omega)}")
    if abs(row.a) == 1 and not (2 * omega.real - arb(row.a * row.m)) * path[0].imag < 0:
        raise ProofError(
            f"omega is on or beyond the branch cut Re omega = a m / 2: {complex(omega)}"
        )
    return omega, A


def solve_linear(matrix: acb_mat, vector: Sequence[acb]) -> Pair:
    """Enclose matrix^-1 vector, and prove that every matrix of the enclosure is invertible."""
    (a, b), (c, d) = matrix.tolist()
    determinant = a * d - b * c
    if not abs(determinant) > 0:
        raise PrecisionError("the Jacobian is not provably invertible")
    x, y = vector
    return (d * x - b * y) / determinant, (a * y - c * x) / determinant


def is_contained(enclosure: acb, ball: PrintedBall, name: str) -> bool:
    """Test whether ball contains enclosure. Raise ProofError if they are disjoint."""
    offset, radius = enclosure - acb(arb(ball.real), arb(ball.imag)), arb(ball.radius)
    distance = abs(offset.real).max(abs(offset.imag))
    if distance > radius:
        raise ProofError(
            f"the mode found is outside the ball of {name}: its distance from the centre is "
            f"{distance.str(3, radius=False)}, and the radius is {radius.str(3, radius=False)}"
        )
    return distance <= radius


def prove_row(row: Row) -> None:
    """Return if a mode is proved to lie in the balls of row; otherwise raise ProofError."""
    radius = min(ball.radius for ball in row.balls)
    if radius == 0:
        raise ProofError("a ball of radius 0 cannot contain an enclosure: expected radius > 0")
    printed_bits = max(104, radius.q.bit_length() - radius.p.bit_length() - 4)
    with ctx.workprec(printed_bits + 100):
        center = [acb(arb(ball.real), arb(ball.imag)).mid() for ball in row.balls]
    for guard_bits in GUARD_BITS:
        exponent = printed_bits + (guard_bits - GUARD_BITS[0]) * 5 // 4
        with ctx.workprec(exponent + guard_bits + 64):
            try:
                omega, A = enclose_mode(row, center, exponent, guard_bits)
                if is_contained(omega, row.balls[0], "omega") & is_contained(A, row.balls[1], "A"):
                    return
                cause = f"the mode is too near the boundary of a ball at {ctx.prec} bits"
            except PrecisionError as error:
                cause = f"{error} at {ctx.prec} bits"
    raise ProofError(cause)


# ---- Input: every number is read exactly


def parse_number(text: object, name: str, limit: int) -> fmpq:
    """Return the exact value of a decimal or a fraction whose magnitude is at most limit."""
    token = text.strip() if isinstance(text, str) else ""
    decimal = r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]{1,4})?"
    if len(token) > 2 * MAX_DIGITS or not re.fullmatch(rf"{decimal}(/[1-9][0-9]*)?", token):
        expected = f"a decimal or a fraction of at most {2 * MAX_DIGITS} characters"
        raise ValueError(f"{name} is {text!r:.60}: expected {expected}")
    numerator, _, denominator = token.partition("/")
    value = fmpq(*Decimal(numerator).as_integer_ratio()) / int(denominator or 1)
    if abs(value) > limit:
        raise ValueError(f"{name} is {text!r:.60}: expected a magnitude of at most {limit}")
    return value


def parse_row(record: dict[str, Any]) -> Row | None:
    """Return the claim of a flat record, or None if it has no Kerr balls."""
    if all(record.get(name) in (None, "") for name in BALL_COLUMNS):
        return None
    s, m, a, *parts = (
        parse_number(record.get(name), name, {"s": 2, "a": 1}.get(name, 10**9)) for name in COLUMNS
    )
    if s.q != 1 or m.q != 1:
        raise ValueError(f"s is {s} and m is {m}: expected integers")
    balls = PrintedBall(*parts[:3]), PrintedBall(*parts[3:])
    if any(ball.radius != 0 and ball.radius < fmpq(1, 10**MAX_DIGITS) for ball in balls):
        radii = ", ".join(f"{name} = {record.get(name)!r:.60}" for name in BALL_COLUMNS[2::3])
        raise ValueError(f"a radius is negative or below the limit 1e-{MAX_DIGITS}: {radii}")
    return Row(int(s.p), int(m.p), a, balls)


def build_record(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Return the pairs as a dictionary. A repeated key is ambiguous and is rejected."""
    record: dict[str, Any] = {}
    for key, value in pairs:
        if key in record:
            raise ValueError(f"the key or column {key!r:.60} is repeated")
        record[key] = value
    return record


def parse_json(text: str) -> list[dict[str, Any]]:
    """Return "modes", then the Kerr balls of the other lists, as flat records of text."""
    document = json.loads(text, parse_int=str, parse_float=str, object_pairs_hook=build_record)
    if not isinstance(document, dict) or document.get("format") not in ("1", "1.0"):
        raise ValueError('expected a JSON object with "format": 1')
    modes = document.get("modes")
    if not isinstance(modes, list) or not all(isinstance(mode, dict) for mode in modes):
        raise ValueError('expected a list of objects under "modes" (for a curve, use curve --at)')
    for key, entries in document.items():
        if key != "modes" and isinstance(entries, list):  # such as "missed" of a spectrum
            records = (entry for entry in entries if isinstance(entry, dict))
            modes += [record for record in records if record.get("omega") or record.get("A")]
    for number, mode in enumerate(modes, 1):
        for column in BALL_COLUMNS:
            part, name = column.split("_")
            if name not in mode or not isinstance(mode[name], dict | None):
                raise ValueError(f'row {number}: expected a ball or null under "{name}"')
            mode[column] = (mode[name] or {}).get(part)
    return modes


def parse_csv(text: str) -> list[dict[str, Any]]:
    """Return the rows of a CSV document as records, without leading comments and empty rows."""
    if (match := re.match(r"# kerrball table format (\d+)", text)) and match[1] != "1":
        raise ValueError(f"the table has format {match[1]}: expected format 1")
    lines = dropwhile(lambda line: re.match(r'[\s",]*(#|$)', line), io.StringIO(text))
    rows = list(csv.reader(lines, strict=True))
    if cells := [cell for row in rows for cell in row if "\n" in cell]:
        raise ValueError(f"the quoted cell {cells[0]!r:.60} spans lines and may contain rows")
    rows = [[cell.strip() for cell in row] for row in rows]
    header, *rows = [row for row in rows if any(row)] or [[]]
    if missing := [name for name in COLUMNS if name not in header]:
        raise ValueError(
            f"expected a comma-separated header with the case-sensitive columns {','.join(missing)}"
            f", or a JSON object; found {','.join(header)!r:.80}"
        )
    for number, row in enumerate(rows, 1):
        if len(row) != len(header):
            raise ValueError(f"row {number} has {len(row)} cells: expected {len(header)}")
    return [build_record(p for p in zip(header, row, strict=True) if p[0]) for row in rows]


def read_table(path: Path) -> list[tuple[str, Row | None]]:
    """Return the description and the claim of each row of a file."""
    text = path.read_text(encoding="utf-8-sig")
    records = parse_json(text) if text.lstrip().startswith(("{", "[")) else parse_csv(text)
    rows = []
    for number, record in enumerate(records, 1):
        labels = " ".join(f"{key}={record.get(key) or '?'}" for key in ("s", "l", "m", "n", "a"))
        labels = labels.encode("unicode_escape").decode()  # one printable line for each row
        try:
            rows.append((f"{path}: row {number} ({labels})", parse_row(record)))
        except ValueError as error:
            raise ValueError(f"row {number}: {error}") from error
    return rows


def main(arguments: Sequence[str] | None = None) -> int:
    """Check the files named in arguments and return the exit code."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", metavar="TABLE", nargs="+", type=Path, help="JSON or CSV file")
    parser.add_argument("--verbose", action="store_true", help="list the proved rows too")
    options = parser.parse_args(arguments)
    rows, has_empty_table = [], False
    for path in options.tables:
        try:
            table = read_table(path)
        except (OSError, ValueError, csv.Error, RecursionError) as error:
            hint = "; save the file as UTF-8" if isinstance(error, UnicodeError) else ""
            print(f"recheck: {path}: {error}{hint}", file=sys.stderr)
            return 2
        if not table:
            print(f"{path}: NOT PROVED: the table has no rows")
            has_empty_table = True
        rows += table
    proved_count = 0
    for description, row in rows:
        try:
            if row is None:
                raise ProofError("the row has no balls for omega and A")
            prove_row(row)
            proved_count += 1
            if options.verbose:
                print(f"{description}: proved", flush=True)
        except ProofError as error:
            print(f"{description}: NOT PROVED: {error}", flush=True)
    print(f"Proved {proved_count} of {len(rows)} rows (existence only; labels are not checked).")
    return 0 if proved_count == len(rows) and not has_empty_table else 3


if __name__ == "__main__":
    sys.exit(main())
