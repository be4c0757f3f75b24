"""Each command as a function, against the independent values of tests/data."""

import inspect
import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import kerrball


def assert_contains_reference(ball, row, name):
    """The reference has 40 digits."""
    expected = kerrball.Ball(Decimal(row["re_" + name]), Decimal(row["im_" + name]), Decimal(0))
    assert expected in ball and ball.radius <= 1e-19 * max(1, abs(complex(ball)))


# Python returns values in place of printing them, and `Plot` has the options of plots.
NOT_KEYWORDS = {
    "format",
    "quiet",
    "plot_source",
    "plot_labels",
    "plot_window",
    "plot_quantity",
    "panels",
}
# `check` passes on any keyword, and `curve` returns an object with methods for its options.
OMITTED_KEYWORDS = {
    "mode": {"output"},
    "merge": {"threads"},
    "slices": {"threads"},
    "spectrum": {"list_missed"},
}


@pytest.mark.parametrize("table", kerrball._core.get_option_tables(), ids=lambda x: x["name"])
def test_signature_matches_option_table(table):
    name = table["name"]
    parameters = inspect.signature(getattr(kerrball, name)).parameters
    defaults = {key.rstrip("_"): parameter.default for key, parameter in parameters.items()}
    options = {option["keyword"]: option for option in table["options"]}
    quantities = options.pop("with", {}).get("choices", [])
    keywords = {*options, *quantities}
    assert set(defaults) - {"progress", "member", "options"} <= keywords
    if name not in ("check", "curve"):
        assert keywords - set(defaults) - NOT_KEYWORDS <= OMITTED_KEYWORDS.get(name, set())
    for keyword, option in options.items():
        if option["default"] and type(defaults.get(keyword)) in (int, str):
            assert str(defaults[keyword]) == option["default"]


def test_mode_returns_requested_quantities(read_data):
    mode = kerrball.mode(2, 2, 0, 0.7, digits=20, mixing=True, excitation=True, mass=62, redshift=1)
    assert_contains_reference(mode.excitation, read_data("excitation.csv")[1], "B")
    for row in read_data("mixing.csv")[:4]:
        assert_contains_reference(mode.mixing[int(row["spherical_l"])], row, "C")
    assert list(mode.mixing) == list(range(2, 11)) and 0 < mode.mixing_tail < 1e-12
    seconds = 2 * 62 * 4.925490947641267e-6
    assert float(mode.frequency_hz) == pytest.approx(complex(mode).real / (2 * np.pi * seconds))
    assert float(mode.damping_time_s) == pytest.approx(-seconds / complex(mode).imag)
    plain = kerrball.mode(2, 2, 0, 0.7)
    assert plain.mixing is plain.excitation is plain.frequency_hz is plain.label_status is None
    with pytest.raises(kerrball.BadInput, match="redshift.*mass"):
        kerrball.mode(2, 2, redshift=1)


def test_mode_proves_label():
    assert kerrball.mode(2, 2, 0, 0.1, digits=10, prove_label=True).label_status == "counted"


def test_harmonic_matches_mode(read_data):
    mode = kerrball.mode(2, 2, 0, 0.7)
    x = np.array([[0.5, -1], [0.5, 1]])
    harmonics = kerrball.harmonic(2, 2, [0.7 * complex(mode), 0], x=x)
    assert harmonics.harmonic_A == pytest.approx([complex(mode.A), 4], abs=1e-15)
    row = read_data("mixing.csv")[1]
    assert harmonics.mixing[3][0] == pytest.approx(float(row["re_C"]) + 1j * float(row["im_C"]))
    assert harmonics.values.shape == (2, 2, 2)
    spherical = harmonics[1].values
    assert spherical / spherical[1, 1] == pytest.approx((1 + x) ** 2 / 4)
    assert kerrball.harmonic(2, 2, "1/4-2i").c == 0.25 - 2j


def test_scatter_matches_reference(read_data):
    rows = read_data("amplitudes.csv")[:2]
    results = kerrball.scatter(2, 2, "0.9", [0.5, 0.3 - 1.5j], digits=20)
    for amplitudes, row in zip(results, rows, strict=True):
        assert_contains_reference(amplitudes.B_inc, row, "B_inc")
        assert_contains_reference(amplitudes.B_ref, row, "B_ref")
    assert list(results.at) == [0.5, 0.3 - 1.5j] and results[1].amplification is None
    # Below m Omega_H = 0.627 a wave is amplified.
    assert kerrball.scatter(2, 2, 0.9, 0.5).amplification > 0
    assert list(kerrball.scatter(2, 2, 0.9, "0.6:0.7:0.1", digits=8).amplification > 0) == [1, 0]


def test_search_is_complete():
    found = kerrball.search(2, 2, 0.7, re=(0.4, 0.6), im="-0.3:0")
    assert found.complete and sorted(row.n for row in found) == [0, 1]
    (search,) = found.searches
    assert (search.count, search.l, search.window.im_low) == (2, [2], Fraction(-3, 10))
    assert "proved complete" in found._repr_html_()


def test_search_is_incomplete_after_timeout():
    with pytest.warns(kerrball.KerrballWarning, match="time limit"):
        found = kerrball.search(2, 2, 0.7, re=(0.4, 0.6), im="-0.3:0", time_limit="1e-9")
    assert not found.complete and found.searches[0].undecided


def test_audit_lists_missed_modes():
    spectrum = kerrball.spectrum(2, 0.7, grid="8x4", l=2, re=(0.4, 0.6), im=(-0.5, 0))
    assert spectrum.searches[0].complete and 2 in [row.n for row in spectrum.missed]


def test_grid_error_decreases():
    radial, cauchy = kerrball.converge(2, 2, 0, 0.5, gauge="both", sizes="10:25:5")
    assert (radial.gauge, cauchy.gauge, list(radial.N)) == ("radial", "cauchy", [10, 15, 20, 25])
    assert all(np.diff(radial.error) < 0) and radial.fit.rate > 0


def test_exact_eigenfunction_matches_grid():
    points = dict(sigma=[0, 1], x=[0, 1])
    exact = kerrball.eigenfunction(2, 2, 0, 0.7, grid="none", **points)
    on_grid = kerrball.eigenfunction(2, 2, 0, 0.7, grid="20x8", **points)
    assert np.asarray(exact)[1, 1] == 1 and exact.matrix_omega is None
    assert on_grid.values == pytest.approx(exact.exact_values, rel=1e-4)


def test_merge_joins_shards(tmp_path):
    labels = dict(l=2, m=[1, 2], n=0, a="0:0.4:0.2", digits=10)
    paths = [tmp_path / f"{k}.csv" for k in (1, 2)]
    for k, path in enumerate(paths, 1):
        kerrball.table(**labels, shard=f"{k}/2", output=path)
    complete = kerrball.table(**labels, output=tmp_path / "complete.csv")
    assert kerrball.merge(paths[::-1], output=tmp_path / "merged.csv") == complete
    assert (tmp_path / "merged.csv").read_text() == (tmp_path / "complete.csv").read_text()
    with pytest.raises(kerrball.BadInput, match="2"):
        kerrball.merge(paths[0])


def test_verify_reports_its_checks():
    report = kerrball.verify(only="symmetries")
    assert report and report.checks and {check.part for check in report.checks} == {"symmetries"}
    assert len(report.checks.to_pandas()) == len(report.checks) and str(report)


def test_plots_and_files_are_written(tmp_path):
    plot = kerrball.Plot(tmp_path / "modes.svg", labels="n", window=((0, 1), (-1, 0)))
    kerrball.spectrum(2, 0.7, grid="10x3", plot=plot, output=tmp_path / "modes.csv")
    assert "<svg" in (tmp_path / "modes.svg").read_text()
    assert "re_matrix_omega" in (tmp_path / "modes.csv").read_text()
    with pytest.raises(kerrball.BadInput, match="absent"):
        kerrball.harmonic(2, 2, 0, output=tmp_path / "absent/h.json")


def test_harmonic_and_scatter_accept_high_multipoles():
    assert 600 * 601 - 2 in kerrball.harmonic(600, 2, 0, digits=5).harmonic_A
    assert 600 * 601 - 2 in kerrball.scatter(600, 2, 0, 0.5, digits=5).harmonic_A


def test_document_equals_json_file(tmp_path):
    spectrum = kerrball.spectrum(2, "1/3", grid=(8, 3), output=tmp_path / "modes.json")
    assert spectrum.document == json.loads((tmp_path / "modes.json").read_text())
