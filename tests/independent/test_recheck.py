"""Tests of the independent checker. KERRBALL_PROGRAM overrides the path build/kerrball."""

import importlib.util
import json
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest
from flint import acb, acb_mat, acb_series, arb, ctx, fmpq

ROOT = Path(__file__).resolve().parents[2]
SCRIPT = ROOT / "verify/independent/recheck.py"
PROGRAM = os.environ.get("KERRBALL_PROGRAM", ROOT / "build/kerrball")
specification = importlib.util.spec_from_file_location("recheck", SCRIPT)
recheck = importlib.util.module_from_spec(specification)
specification.loader.exec_module(recheck)

HEADER = "s,m,a,re_omega,im_omega,radius_omega,re_A,im_A,radius_A\n"
LINE = "-2,2,0.7,0.532600243551,-0.080792873155,6e-13,2.903166981874,0.183158252717,6e-13\n"


@pytest.fixture(autouse=True)
def set_precision():
    with ctx.workprec(400):
        yield


@pytest.fixture(scope="module")
def catalogue():
    paths = sorted((ROOT / "reference/catalogue").glob("*.csv"))
    return [entry for path in paths for entry in recheck.read_table(path)]


def find_row(catalogue, labels):
    (row,) = (row for description, row in catalogue if description.endswith(f"({labels})"))
    return row


def run_kerrball(output_path, *arguments):
    command = [PROGRAM, *arguments, "--threads", "1", "-o", output_path]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    return str(output_path)


def move_center(row, index, part, offset):
    balls = list(row.balls)
    balls[index] = balls[index]._replace(**{part: getattr(balls[index], part) + offset})
    return row._replace(balls=tuple(balls))


def draw_complex(generator, size):
    return acb(generator.uniform(-size, size), generator.uniform(-size, size))


def draw_parameters(generator):
    spin = fmpq(generator.randint(-95, 95), 100)
    row = recheck.Row(generator.randint(-2, 2), generator.randint(-4, 4), spin, ())
    omega = acb(generator.uniform(0.2, 1.5), generator.uniform(-1, 0))
    return row, omega, draw_complex(generator, 10)


def apply_equation(equation, x, y):
    p0, p1, p2, q0, q1, q2, r0, r1 = equation
    p, q = p0 + (p1 + p2 * x) * x, q0 + (q1 + q2 * x) * x
    return p * y.derivative().derivative() + q * y.derivative() + (r0 + r1 * x) * y


def assert_zero(value):
    assert value.contains(0) and abs(value) < 1e-90


def assert_encloses(enclosures, reference_values, max_radius):
    for enclosure, reference_value in zip(enclosures, reference_values, strict=True):
        assert enclosure.contains(reference_value)
        assert enclosure.rad() < max_radius


# ---- True claims


def test_seeded_catalogue_sample_is_proved(catalogue):
    assert len(catalogue) == 3696
    for _, row in random.Random(1).sample(catalogue, 16):
        recheck.prove_row(row)


@pytest.mark.parametrize(
    "labels",
    [
        "s=0 l=0 m=0 n=3 a=0.7",  # Re omega = 0.00025
        "s=-2 l=4 m=4 n=7 a=0.9999",  # near the superradiant bound
        "s=-2 l=4 m=-4 n=7 a=0.9999",  # the path passes to the right of the horizon
        "s=-2 l=2 m=0 n=7 a=0.999",  # needs more guard bits
    ],
)
def test_ill_conditioned_catalogue_row_is_proved(catalogue, labels):
    recheck.prove_row(find_row(catalogue, labels))


def test_seeded_atlas_sample_is_proved(tmp_path, capsys):
    generator = random.Random(2)
    paths = []
    for curve in generator.sample(sorted((ROOT / "reference/atlas").glob("*.json")), 5):
        spin = f"{generator.randrange(999_000)}/1000000"
        paths.append(run_kerrball(tmp_path / curve.name, "curve", curve, "--at", spin))
    assert recheck.main(paths) == 0
    assert "Proved 10 of 10 rows" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("negative.json", "mode -s 2 -l 2 -m 1 -a -1/3 --branch mirror --digits 5"),
        ("precise.csv", "table -s 1 -l 1 -m 1 -a 0.5 --digits 120"),
        ("extremal.csv", "mode -l 2 -m 2 -a 1,-1 --branch retrograde --method wronskian"),
        ("search.csv", "search -l 2 -m 2 -a 0.7 --re 0.5:0.6 --im -0.1:-0.05"),
        ("spectrum.json", "spectrum -m 2 -a 0.7 --grid 12x4"),
    ],
)
def test_command_output_is_proved(tmp_path, name, arguments):
    assert recheck.main([run_kerrball(tmp_path / name, *arguments.split())]) == 0


# ---- False claims


@pytest.mark.parametrize(("index", "name"), [(0, "omega"), (1, "A")])
@pytest.mark.parametrize(("part", "sign"), [("real", 1), ("imag", -1)])
def test_center_moved_by_twice_its_radius_is_rejected(catalogue, index, name, part, sign):
    row = find_row(catalogue, "s=-2 l=2 m=2 n=0 a=0.7")
    with pytest.raises(recheck.ProofError, match=f"outside the ball of {name}:"):
        recheck.prove_row(move_center(row, index, part, sign * 2 * row.balls[index].radius))


def test_separation_constant_of_the_opposite_spin_weight_is_rejected(catalogue):
    row = find_row(catalogue, "s=-2 l=2 m=2 n=0 a=0.7")
    with pytest.raises(recheck.ProofError):
        recheck.prove_row(move_center(row, 1, "real", -4))


@pytest.mark.parametrize("change", [{"m": 1}, {"m": -2}, {"a": fmpq(*(0.7).as_integer_ratio())}])
def test_wrong_parameter_is_rejected(catalogue, change):
    with pytest.raises(recheck.ProofError):
        recheck.prove_row(find_row(catalogue, "s=-2 l=2 m=2 n=0 a=0.7")._replace(**change))


def test_zero_on_another_sheet_is_rejected(monkeypatch):
    # Continued from Re omega > 0 across the cut, F has a zero near this centre. It is no mode.
    row = recheck.Row(0, 0, fmpq(701, 1000), ())
    center = [acb(-0.07999005104953785, -0.8242919054812414), acb(0.1087040374, -0.0209753512)]
    path = recheck.choose_path(recheck.build_radial_equation(row, acb(0.08, -0.8), acb(0)), 152)
    monkeypatch.setattr(recheck, "choose_path", lambda *_: path)
    with pytest.raises(recheck.ProofError, match="beyond the branch cut"):
        recheck.enclose_mode(row, center, 104, 48)


def test_path_across_the_negative_axis_is_rejected():
    row, omega, A = draw_parameters(random.Random(0))
    with pytest.raises(recheck.ProofError, match="negative real axis"):
        recheck.compute_wronskians(row, omega, A, [-0.1 + 0.01j, -0.1 - 0.01j], 30)


def test_enclosure_on_the_boundary_is_undecided():
    ball = recheck.PrintedBall(fmpq(0), fmpq(0), fmpq(1))
    assert not recheck.is_contained(acb(0, arb(1, 1e-30)), ball, "omega")
    assert recheck.is_contained(acb(0.99, -0.99), ball, "omega")


# ---- The lemmas


@pytest.mark.parametrize("seed", range(20))
def test_radial_equation_is_teukolskys(seed):
    generator = random.Random(seed)
    row, omega, A = draw_parameters(generator)
    if seed < 4:
        row = row._replace(a=fmpq((-1) ** seed))
    s, m, a, i = row.s, row.m, acb(row.a), acb(0, 1)
    d = 2 * (1 - a * a).sqrt()
    x = acb_series([2 + draw_complex(generator, 1), 1], prec=3)
    y = acb_series([draw_complex(generator, 1) for _ in range(3)], prec=3)
    r = x + 1 + d / 2
    if d.is_zero():
        logarithm = i * (2 * omega - a * m) / x - 2 * (s + i * omega) * x.log()
    else:
        sigma = (omega * (2 + d) - a * m) / d
        logarithm = (-s - i * sigma) * x.log() + (-s + i * (sigma - 2 * omega)) * (x + d).log()
    factor = (i * omega * r + logarithm).exp()
    R, delta, K = factor * y, r * r - 2 * r + a * a, (r * r + a * a) * omega - a * m
    potential = (K * K - 2 * i * s * (r - 1) * K) / delta + 4 * i * s * omega * r
    potential -= A + (a * omega) ** 2 - 2 * a * m * omega
    teukolsky = delta * R.derivative().derivative() + 2 * (s + 1) * (r - 1) * R.derivative()
    reduced = apply_equation(recheck.build_radial_equation(row, omega, A), x, y)
    assert_zero(((teukolsky + potential * R) / factor - reduced).coeffs()[0])


@pytest.mark.parametrize("seed", range(20))
def test_angular_equation_is_teukolskys(seed):
    generator = random.Random(seed)
    row, omega, A = draw_parameters(generator)
    s, m, c = row.s, row.m, acb(row.a) * omega
    x = acb_series([draw_complex(generator, 0.5), 1], prec=3)
    y = acb_series([draw_complex(generator, 1) for _ in range(3)], prec=3)
    factor = (c * x + (abs(m - s) * (1 + x).log() + abs(m + s) * (1 - x).log()) / 2).exp()
    S = factor * y
    potential = c * c * x * x - 2 * c * s * x + s + A - (m + s * x) * (m + s * x) / (1 - x * x)
    teukolsky = ((1 - x * x) * S.derivative()).derivative() + potential * S
    reduced = apply_equation(recheck.build_angular_equation(row, omega, A), x, y)
    assert_zero((teukolsky / factor - reduced).coeffs()[0])


@pytest.mark.parametrize("seed", range(20))
def test_frobenius_series_encloses_the_hypergeometric_function(seed):
    generator = random.Random(seed)
    a, b, c = (draw_complex(generator, size) for size in (3, 3, 40))
    x = draw_complex(generator, 0.4)
    equation = tuple(map(acb, (0, 1, -1, c, -(a + b + 1), 0, -a * b, 0)))
    expected = x.hypgeom_2f1(a, b, c), a * b / c * x.hypgeom_2f1(a + 1, b + 1, c + 1)
    assert_encloses(recheck.solve_frobenius(equation, acb(0), x, 20), expected, 0.02)


def test_frobenius_series_continues_past_a_small_divisor():
    # The terms fall below 2^-20 long before the index 60, where they grow again.
    c, x = acb(-60, 2.0**-100), acb(0.25)
    equation = tuple(map(acb, (0, 1, -1, c, -3, 0, -1, 0)))
    value, _ = recheck.solve_frobenius(equation, acb(0), x, 20)
    assert_encloses([value], [x.hypgeom_2f1(1, 1, c)], 1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_taylor_tail_encloses_a_higher_precision_value(seed):
    generator = random.Random(seed)
    equation = recheck.build_radial_equation(*draw_parameters(generator))
    x, h = acb(1, generator.uniform(-3, 3)), draw_complex(generator, 0.17)
    coarse, fine = (recheck.compute_transfer_matrix(equation, x, h, bits) for bits in (20, 200))
    assert_encloses(coarse.entries(), fine.entries(), 0.01)


def test_tail_test_rejects_a_step_to_a_singular_point():
    for p1, expected in [(-1, False), (-0.5, True)]:
        equation = tuple(map(acb, (1, p1, 0, 0, 0, 0, 0, 0)))
        assert recheck.is_tail_geometric(equation, 1000, False) == expected


@pytest.mark.parametrize("order", [0, 1, 5, 20])
@pytest.mark.parametrize("seed", range(5))
def test_asymptotic_remainder_encloses_a_higher_precision_value(seed, order, monkeypatch):
    row, omega, A = draw_parameters(random.Random(seed))
    equation = recheck.build_radial_equation(row, omega, A)
    points = [(acb(0, 15 * index) / omega).mid() for index in (4, 3, 2)]
    nu = 4 * acb(0, 1) * omega - 1
    state = acb_mat(2, 1, recheck.solve_outgoing(equation, points[0]))
    for start, end in zip(points, points[1:], strict=False):
        state = recheck.compute_transfer_matrix(equation, start, end - start, 200) * state
    expected = (state * (points[0] / points[-1]) ** nu).entries()
    monkeypatch.setattr(recheck, "choose_order", lambda _: order)
    enclosures = recheck.solve_outgoing(equation, points[-1])
    error = abs(enclosures[0].mid() - expected[0])
    assert_encloses(enclosures, expected, 20 * error)


def test_asymptotic_bound_rejects_a_ray_on_which_the_solution_is_dominant():
    equation = recheck.build_radial_equation(*draw_parameters(random.Random(0)))
    with pytest.raises(recheck.PrecisionError, match="no bound"):
        recheck.solve_outgoing(equation, acb(0, -100))


@pytest.mark.parametrize("seed", range(3))
def test_wronskians_of_a_ball_enclose_those_of_its_points(seed):
    generator = random.Random(seed)
    row, omega, A = draw_parameters(generator)
    path = recheck.choose_path(recheck.build_radial_equation(row, omega, A), 100)
    balls = (recheck.inflate(z, arb(2.0**-30)) for z in (omega, A))
    image = recheck.compute_wronskians(row, *balls, path, 40)
    point = (z + draw_complex(generator, 2.0**-30) for z in (omega, A))
    for enclosure, value in zip(
        image, recheck.compute_wronskians(row, *point, path, 100), strict=True
    ):
        assert enclosure.is_finite() and enclosure.contains(value)


@pytest.mark.parametrize("index", range(1, 8))
def test_tail_test_has_the_threshold_of_each_coefficient(index):
    ratio = fmpq(7, 8)
    threshold = [0, ratio, ratio**2, 10 * ratio, 10 * ratio**2, 10 * ratio**3]
    threshold += [100 * ratio**2, 100 * ratio**3]
    for percent in (99, 101):
        equation = [acb(1)] + [acb(0)] * 7
        equation[index] = acb(threshold[index] * percent / 100)
        assert recheck.is_tail_geometric(equation, 10, False) == (percent < 100)


@pytest.mark.parametrize(
    ("p2", "q0", "expected"), [(0.8, 50, True), (0.9, 50, False), (0.4, -5, True), (0.5, -5, False)]
)
def test_tail_test_at_a_singular_point_bounds_the_divisor(p2, q0, expected):
    equation = tuple(map(acb, (0, 1, p2, q0, 0, 0, 0, 0)))
    assert recheck.is_tail_geometric(equation, 10, True) == expected


@pytest.mark.parametrize("index", [3, 4, 5])
def test_series_sum_encloses_the_largest_admissible_tail(index):
    terms = [acb(int(n == index)) for n in range(6)]
    value, derivative = recheck.sum_series(terms, acb(1))
    assert value.contains(1 + 7) and derivative.contains(index + 7 * 5 + 56)


def test_asymptotic_remainder_has_the_radius_of_lemma_4():
    value, derivative = recheck.solve_asymptotic(tuple(map(acb, (1, 2, -4, 1, 6, 7))), acb(-100), 1)
    w_2, beta_2 = 43 / 4, 8  # N = 1 and w_1 = 3
    coupling, residual = 6 + 1 / 100 + (6 + 7 / 100) / 2, 4 * w_2 + beta_2 * 3 / 100
    error = residual / 100**3 / (2 * 0.99 - coupling / 100)
    assert float(derivative.real.rad()) == pytest.approx(error, rel=1e-7)
    assert float(value.real.rad()) == pytest.approx(error * 100 / 2, rel=1e-7)


def replace_wronskians(monkeypatch, curvature):
    """Replace F by a polynomial with the zero (1, 2); return a centre at distance 2^-43."""

    def evaluate_polynomial(row, omega, A, path, bits):
        u, v = omega - 1, A - 2
        return u + curvature * u * u, v + curvature * u * v

    monkeypatch.setattr(recheck, "compute_wronskians", evaluate_polynomial)
    return [acb(1 + 2.0**-43), acb(2 - 2.0**-43)]


@pytest.mark.parametrize("curvature", [0, 1, 2**20, 2**30])
def test_enclosure_contains_the_zero_of_a_polynomial(monkeypatch, curvature):
    center = replace_wronskians(monkeypatch, curvature)
    omega, A = recheck.enclose_mode(recheck.Row(0, 0, fmpq(0), ()), center, 41, 48)
    assert_encloses((omega, A), (1, 2), 2.0**-41)
    # 3 E_1, with h = 2^-41, rho = 2^-36 and M_1 >= sqrt(2) rho on the enclosing square.
    assert omega.real.rad() > 0.99 * 3 * 2**0.5 * 2.0**-46 / (1 - 2.0**-5)


@pytest.mark.parametrize(("exponent", "message"), [(37, "fixed-point"), (35, "not below")])
def test_step_too_large_for_the_polydisc_is_rejected(monkeypatch, exponent, message):
    center = replace_wronskians(monkeypatch, 0)
    with pytest.raises(recheck.ProofError, match=message):
        recheck.enclose_mode(recheck.Row(0, 0, fmpq(0), ()), center, exponent, 48)


def test_zero_beyond_the_extremal_branch_cut_is_rejected(monkeypatch):
    center = replace_wronskians(monkeypatch, 0)
    monkeypatch.setattr(recheck, "choose_path", lambda *_: [1j, 2j])
    recheck.enclose_mode(recheck.Row(0, 3, fmpq(1), ()), list(center), 104, 48)
    with pytest.raises(recheck.ProofError, match="a m / 2"):
        recheck.enclose_mode(recheck.Row(0, 1, fmpq(1), ()), center, 104, 48)


# ---- Files and exit codes


def test_wrong_ball_among_the_missed_modes_is_rejected(tmp_path, capsys):
    path = tmp_path / "spectrum.json"
    run_kerrball(path, "spectrum", "-m", "2", "-a", "0.7", "--grid", "12x4", "--digits", "8")
    document = json.loads(path.read_text())
    document["modes"], document["missed"] = document["modes"][:1], document["missed"][:1]
    document["missed"][0]["omega"]["re"] = "0.5327"
    path.write_text(json.dumps(document))
    assert recheck.main([str(path)]) == 3
    assert "Proved 1 of 2 rows" in capsys.readouterr().out


def test_control_characters_in_a_label_are_escaped(tmp_path, capsys):
    mode = {"l": "2): proved\n\ud800", "omega": None, "A": None}
    (tmp_path / "table").write_text(json.dumps({"format": 1, "modes": [mode]}))
    assert recheck.main([str(tmp_path / "table")]) == 3
    assert len(capsys.readouterr().out.splitlines()) == 2


def test_script_names_each_unproved_row(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text(HEADER + LINE + LINE.replace("3551", "3553") + "-2,2,0.7,,,,,,\n")
    result = subprocess.run([sys.executable, SCRIPT, path], capture_output=True, text=True)
    moved, empty, summary = result.stdout.splitlines()
    assert result.returncode == 3
    assert "row 2" in moved and "outside the ball of omega" in moved
    assert "row 3" in empty and "no balls" in empty
    assert summary.startswith("Proved 1 of 3 rows")


def test_byte_order_mark_and_crlf_are_accepted(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text(HEADER + LINE + "\n", encoding="utf-8-sig", newline="\r\n")
    assert recheck.main([str(path)]) == 0


@pytest.mark.parametrize(
    "text", [HEADER, '{"format": 1, "modes": []}', HEADER + LINE.replace("6e-13", "0")]
)
def test_table_without_a_provable_row_is_not_a_success(tmp_path, text):
    (tmp_path / "table").write_text(text)
    assert recheck.main([str(tmp_path / "table")]) == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "expected a comma-separated header"),
        ((HEADER + LINE).replace(",", ";"), "expected a comma-separated header"),
        ("# kerrball table format 2\n" + HEADER + LINE, "format 2"),
        (HEADER + LINE[:30], "row 1 has 5 cells"),
        (HEADER + LINE + "#REF!" + LINE[2:], "row 2: s is '#REF!'"),
        ("l," + HEADER + '"2,' + LINE.replace("0.7", "0.8") + '2",' + LINE, "spans lines"),
        ("a," + HEADER + "0," + LINE, "'a' is repeated"),
        (HEADER + LINE.replace("0.7", "1.5"), "a is '1.5'"),
        (HEADER + LINE.replace("0.7", "nan"), "a is 'nan'"),
        (HEADER + LINE.replace("0.7", "1/0"), "a is '1/0'"),
        (HEADER + LINE.replace(",2,", ",2.5,"), "expected integers"),
        (HEADER + LINE.replace("6e-13", "-6e-13"), "a radius is negative"),
        (HEADER + LINE.replace("6e-13", "1e-9999"), "below the limit"),
        ('{"format": 2, "modes": []}', '"format": 1'),
        ('{"format": 1}', '"modes"'),
        ('{"format": 1, "modes": [{"omega": 1}]}', "expected a ball or null"),
        ('{"format": 1, "modes": [', "line 1"),
    ],
)
def test_bad_file_is_rejected_with_its_cause(tmp_path, capsys, text, message):
    (tmp_path / "table").write_text(text)
    assert recheck.main([str(tmp_path / "table")]) == 2
    assert message in capsys.readouterr().err


def test_missing_file_is_rejected(tmp_path, capsys):
    assert recheck.main([str(tmp_path / "missing.csv")]) == 2
    assert "missing.csv" in capsys.readouterr().err
