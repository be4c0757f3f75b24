#include "verify/atlas.hpp"

#include <algorithm>
#include <random>
#include <vector>

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/curves/decimal_series.hpp"
#include "kerrball/curves/prove.hpp"
#include "kerrball/modes/find.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "records/atlas.hpp"
#include "records/curve_file.hpp"
#include "verify/catalogue.hpp"

namespace kerrball::verify {
namespace {

constexpr std::size_t sampled_atlas_files = 16;
constexpr long extra_point_digits = 10, extra_piece_digits = 4;

Rational to_piece_coordinate(const CurvePiece& piece, const Rational& a) {
  return (2 * a - piece.from - piece.to) / (piece.to - piece.from);
}

/// Re-expands the stored series on the new piece by interpolation, which is exact for a polynomial.
bool contains_series(const CurvePiece& stored, const CurvePiece& reproved,
                     CurveSeries CurvePiece::*series) {
  const ChebyshevPolynomial printed = curves::to_polynomial(stored.*series);
  const ChebyshevPolynomial proved = curves::to_polynomial(reproved.*series);
  const Precision precision = proved.coefficients()[0].precision();
  const Real low(to_piece_coordinate(stored, reproved.from), precision),
      high(to_piece_coordinate(stored, reproved.to), precision);
  std::vector<Complex> values;
  for (const Real& t : chebyshev_nodes(printed.degree() + 1, precision))
    values.push_back(printed((low + high + (high - low) * t) / 2));
  const ChebyshevPolynomial difference = ChebyshevPolynomial::interpolate(values) - proved;
  Real re, im;
  for (const Complex& c : difference.coefficients()) {
    re += abs(c.real());
    im += abs(c.imag());
  }
  return is_certainly_at_most(max(re, im),
                              Real((stored.*series).radius - (reproved.*series).radius, precision));
}

/// The numbers of checks of one file, and their failures.
struct AtlasStatistics {
  long spins = 0, pieces = 0;
  std::vector<std::string> failures;
};

void check_curve(AtlasStatistics& statistics, const Curve& curve, long digits, bool full,
                 std::mt19937_64& generator) {
  const auto draw_spin = [&](const CurvePiece& piece) {
    return piece.from +
           (piece.to - piece.from) * Rational(static_cast<long>(generator() % 100000), 100000);
  };
  std::vector<Rational> spins = {curve.to(),
                                 draw_spin(curve.pieces()[generator() % curve.pieces().size()])};
  for (const CurvePiece& piece : curve.pieces()) {
    if (full) spins.insert(spins.end(), {piece.from, draw_spin(piece)});
  }
  for (const Rational& a : spins) {
    ++statistics.spins;
    if (!contains_point_proof(curve, Spin(a), digits))
      statistics.failures.push_back(fmt::format("{} does not contain the mode at a = {}",
                                                describe(curve.label()), a.to_string()));
  }
}

AtlasStatistics check_atlas_file(const std::string& path, bool full, std::mt19937_64 generator) {
  AtlasStatistics statistics;
  try {
    CurveFile file = read_curve_file(path);
    std::erase_if(file.curves, [](const Curve& curve) { return curve.pieces().empty(); });
    for (const Curve& curve : file.curves)
      check_curve(statistics, curve, file.digits, full, generator);
    if (!full || file.curves.empty()) return statistics;
    const Curve& curve = file.curves[generator() % file.curves.size()];
    const CurvePiece& piece = curve.pieces()[generator() % curve.pieces().size()];
    ++statistics.pieces;
    if (!contains_reproved_piece(curve.label(), piece, file.digits)) {
      statistics.failures.push_back(
          fmt::format("{}: the piece from a = {} does not contain the new proof",
                      describe(curve.label()), piece.from.to_string()));
    }
  } catch (const BadInput& error) {
    statistics.failures.emplace_back(error.what());
  } catch (const Unproved& error) {
    statistics.failures.push_back(quote(path) + ": " + error.what());
  }
  return statistics;
}

}  // namespace

bool contains_point_proof(const Curve& curve, const Spin& a, long digits) {
  const ModeResult mode = find_modes({curve.label()}, {a}, {digits + extra_point_digits}, {1})[0];
  if (!mode.enclosure) throw Unproved(fmt::format("at a = {}, {}", a.to_string(), mode.cause));
  return curve.covers(a) && std::ranges::all_of(curve.pieces(), [&](const CurvePiece& piece) {
           const Rational t = to_piece_coordinate(piece, a.exact());
           return abs(t) > 1 ||
                  (curves::enclose_series(piece.omega, t).contains(mode.enclosure->omega()) &&
                   curves::enclose_series(piece.separation, t)
                       .contains(mode.enclosure->separation()));
         });
}

bool contains_reproved_piece(const ModeLabel& label, const CurvePiece& piece, long digits) {
  const Curve reproved =
      prove_curve(label, piece.from, piece.to, {digits + extra_piece_digits, false}, {1});
  if (!reproved.cause().empty()) throw Unproved(reproved.cause());
  return std::ranges::all_of(reproved.pieces(), [&](const CurvePiece& part) {
    return contains_series(piece, part, &CurvePiece::omega) &&
           contains_series(piece, part, &CurvePiece::separation);
  });
}

Comparisons compare_atlas(const std::string& directory, bool full, std::uint64_t seed,
                          const Execution& execution) {
  std::vector<std::string> paths;
  for (const ModeLabel& label : list_atlas_labels(directory))
    paths.push_back(directory + "/" + format_atlas_file_name(label));
  std::sort(paths.begin(), paths.end());
  Comparison checksums{"atlas: checksums.txt"};
  try {
    checksums = compare_checksums(paths, directory + "/checksums.txt");
    checksums.name = "atlas: checksums.txt";
  } catch (const BadInput& error) {
    checksums.message = error.what();
  }

  std::mt19937_64 generator(seed);
  while (!full && paths.size() > sampled_atlas_files)
    paths.erase(paths.begin() + static_cast<long>(generator() % paths.size()));
  std::vector<AtlasStatistics> file_statistics(paths.size());
  const std::uint64_t first_seed = generator();
  parallel_for(paths.size(), execution, "atlas", [&](std::size_t k) {
    file_statistics[k] = check_atlas_file(paths[k], full, std::mt19937_64(first_seed + k));
  });
  AtlasStatistics total;
  for (const AtlasStatistics& statistics : file_statistics) {
    total.spins += statistics.spins;
    total.pieces += statistics.pieces;
    total.failures.insert(total.failures.end(), statistics.failures.begin(),
                          statistics.failures.end());
  }
  std::string message =
      fmt::format("{} files contain new proofs at {} spins", paths.size(), total.spins);
  if (full) message += fmt::format(", and {} pieces that were proved again", total.pieces);
  if (!total.failures.empty())
    message = fmt::format("{} failures; the first: {}", total.failures.size(), total.failures[0]);
  const Json figures = {{"files", paths.size()},
                        {"spins", total.spins},
                        {"pieces", total.pieces},
                        {"faults", total.failures}};
  return {{"atlas: curves", total.failures.empty() && total.spins > 0, message, figures},
          checksums};
}

}  // namespace kerrball::verify
