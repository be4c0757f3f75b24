#include "kerrball/study/spectrum.hpp"

#include <algorithm>
#include <set>

#include <boost/test/unit_test.hpp>

#include "kerrball/study/spectrum_missed.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball {
namespace {

SpectrumRequest make_spectrum_request(int s, int m, const char* a, Grid grid) {
  SpectrumRequest request{{s}, {m}, {Spin::parse(a)}, Gauge::radial, grid};
  request.proof.digits = 12;
  return request;
}

std::set<ModeLabel> get_confirmed_labels(const SectorSpectrum& spectrum) {
  std::set<ModeLabel> labels;
  for (const SpectrumRow& row : spectrum.rows) {
    if (row.label) labels.insert(*row.label);
  }
  return labels;
}

std::vector<ModeLabel> get_labels(const auto& modes) {
  std::vector<ModeLabel> labels;
  labels.reserve(modes.size());
  for (const ModeResult& mode : modes) labels.push_back(mode.label);
  return labels;
}

/// The missed modes of a spectrum whose rows are `labels`. The rows in `unlabelled` have no label.
SectorSpectrum find_missed_given_rows(const char* a, const std::vector<ModeLabel>& labels,
                                      const std::set<ModeLabel>& unlabelled = {}) {
  const SpectrumRequest request = make_spectrum_request(-2, 2, a, {2, 2});
  SectorSpectrum spectrum{{-2, 2, request.spins[0]}};
  const MatrixEigenvalue placeholder_eigenvalue =
      prove_matrix_spectrum({spectrum.sector, request.gauge, request.grid}, 5).eigenvalues[0];
  for (const ModeResult& mode : find_modes(labels, request.spins, request.proof)) {
    SpectrumRow row{placeholder_eigenvalue, std::nullopt, true,
                    mode.enclosure,         mode.label,   mode.label.l};
    if (unlabelled.contains(mode.label)) row.label.reset();
    spectrum.rows.push_back(row);
  }
  find_missed_modes(spectrum, request, request.proof, {});
  return spectrum;
}

ModeLabel prograde(int l, int n) { return {-2, l, 2, n, Branch::prograde}; }
ModeLabel retrograde(int l, int n) { return {-2, l, 2, n, Branch::retrograde}; }

}  // namespace

BOOST_AUTO_TEST_SUITE(missed_modes)

BOOST_AUTO_TEST_CASE(lists_absent_labels_below_confirmed_mode) {
  const SectorSpectrum spectrum = find_missed_given_rows("0.7", {prograde(2, 2), retrograde(4, 0)});
  BOOST_CHECK(get_labels(spectrum.missed) ==
              (std::vector{prograde(2, 0), prograde(2, 1), retrograde(2, 0), prograde(3, 0),
                           retrograde(3, 0), prograde(4, 0)}));
  BOOST_CHECK(spectrum.undecided.empty());
  BOOST_CHECK(spectrum.missed[0].enclosure.value().omega().overlaps(
      testing::make_decimal_ball("0.532600243551018", "-0.080792873155008", 14)));
}

BOOST_AUTO_TEST_CASE(lists_fundamental_modes_for_empty_spectrum) {
  BOOST_CHECK(get_labels(find_missed_given_rows("0.7", {}).missed) ==
              (std::vector{prograde(2, 0), retrograde(2, 0)}));
}

BOOST_AUTO_TEST_CASE(unlabelled_row_does_not_extend_overtone_range) {
  const std::vector labels{prograde(2, 0), retrograde(2, 3)};
  BOOST_CHECK(
      get_labels(find_missed_given_rows("0.7", labels, {labels.begin(), labels.end()}).missed) ==
      std::vector{retrograde(2, 0)});
}

BOOST_AUTO_TEST_CASE(reports_unproved_label_as_undecided) {
  const SectorSpectrum spectrum =
      find_missed_given_rows("0", {prograde(2, 9)});  // n = 8 is on the axis
  BOOST_CHECK(get_labels(spectrum.undecided) == std::vector{prograde(2, 8)});
  BOOST_CHECK(!spectrum.undecided.at(0).enclosure && !spectrum.undecided[0].cause.empty());
  BOOST_CHECK_EQUAL(spectrum.missed.size(), 9U);

  const SectorSpectrum beyond =
      certified_spectra(make_spectrum_request(-2, 600, "0", {3, 2})).at(0);
  BOOST_CHECK(beyond.missed.empty() && beyond.undecided.size() == 2);
}

BOOST_AUTO_TEST_CASE(lists_no_missed_modes_without_confirm) {
  SpectrumRequest request = make_spectrum_request(-2, 2, "0.7", {4, 2});
  request.confirm = false;
  const SectorSpectrum spectrum = certified_spectra(request).at(0);
  BOOST_CHECK(spectrum.missed.empty() && spectrum.undecided.empty());
}

BOOST_AUTO_TEST_CASE(suggested_grid_confirms_mode) {
  std::vector requests{
      make_spectrum_request(-2, 2, "0.99", {10, 2}), make_spectrum_request(2, -1, "0.5", {8, 2}),
      make_spectrum_request(0, 3, "-0.9", {5, 2}), make_spectrum_request(-1, 1, "0.8", {8, 3}),
      make_spectrum_request(-2, 2, "0.3", {12, 3})};
  requests[3].gauge = Gauge::cauchy;
  requests[3].tolerance = {1, 1000000};
  requests[4].coarse = {3, 2};
  requests.resize(testing::select_by_effort(1, 5, 5));
  for (SpectrumRequest request : requests) {
    const std::vector<MissedMode> missed = certified_spectra(request).at(0).missed;
    BOOST_REQUIRE(!missed.empty());
    request.coarse.reset();
    for (const MissedMode& mode : missed) {
      request.grid = mode.suggested_grid.value();
      BOOST_TEST_CONTEXT(describe(mode.label) << " on " << request.grid.to_string()) {
        BOOST_CHECK_LE(request.grid.matrix_size(), 600);
        BOOST_CHECK(get_confirmed_labels(certified_spectra(request).at(0)).contains(mode.label));
      }
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball
