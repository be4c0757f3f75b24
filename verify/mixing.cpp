#include "verify/mixing.hpp"

#include <filesystem>
#include <map>

#include <fmt/format.h>

#include "io/lists.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/modes/mixing.hpp"
#include "kerrball/study/modes.hpp"
#include "kerrball/support/errors.hpp"
#include "verify/cited_table.hpp"

namespace kerrball::verify {
namespace {

constexpr long mixing_digits = 30;
constexpr Precision mixing_bits = 128;

KerrEnclosure prove_mode_for_mixing(const Case& mode) {
  return certified_mode(mode.label, mode.a, {mixing_digits + 3});
}

Mixing compute_mixing(const Case& mode, std::optional<int> l_max = std::nullopt) {
  return mixing_coefficients(prove_mode_for_mixing(mode), mode.label.l, l_max, mixing_digits);
}

struct CitedMixing {
  Case mode;
  std::map<int, Complex> coefficients = {};
};

struct CitedMixingTable {
  std::string citation;
  Rational accuracy;
  std::vector<CitedMixing> modes;
};

CitedMixingTable read_cited_mixing(const std::string& path) {
  CitedMixingTable table;
  const auto on_keys = [&](const CitedKeys& keys) {
    table.citation = keys.at("citation");
    table.accuracy = Rational::parse(keys.at("accuracy"));
  };
  const auto on_row = [&](const CitedCells& cells, long) {
    const Case mode = parse_cited_case(cells);
    const int l = parse_integer(cells[6], lowest_l(mode.label.s, mode.label.m), Mixing::max_l_max);
    if (table.modes.empty() || table.modes.back().mode.name() != mode.name())
      table.modes.push_back({mode});
    table.modes.back().coefficients[l] =
        ComplexRational{Rational::parse(cells[7]), Rational::parse(cells[8])}.ball(mixing_bits);
  };
  read_cited_table(path, "s,l,m,n,branch,a,spherical_l,re_C,im_C", {"accuracy"}, on_keys, on_row);

  for (const CitedMixing& cited : table.modes) {
    if (!cited.coefficients.contains(cited.mode.label.l)) {
      throw BadInput(fmt::format("{}: {} has no row with spherical_l = {}, which defines the phase",
                                 path, cited.mode.name(), cited.mode.label.l));
    }
  }
  return table;
}

/// The maximum error, after rotating the source's phase so that the coefficient of the mode's l is
/// positive.
Real compute_mixing_error(const CitedMixing& cited) {
  const Mixing reference_value = compute_mixing(cited.mode, cited.coefficients.rbegin()->first);
  const Complex& own = cited.coefficients.at(cited.mode.label.l);
  Real max_error;
  for (const auto& [l, coefficient] : cited.coefficients) {
    max_error = max(max_error, abs(coefficient * abs(own) / own - reference_value.coefficient(l)));
  }
  return max_error;
}

/// A map of labels and spin, under which C_l' becomes (-1)^(l+l') times itself or its conjugate.
struct MixingSymmetry {
  const char* name;
  Case (*image)(Case);
  bool conjugates;
};

Case to_mirror_case(Case mode) {
  mode.label = to_rotation_branch(mode.label, mode.a);
  // Of the two modes of m = 0, each is the other's mirror image.
  if (mode.label.m == 0) {
    mode.label.branch =
        mode.label.branch == Branch::prograde ? Branch::retrograde : Branch::prograde;
  }
  mode.label.m *= -1;
  return mode;
}

Case reverse_spin(Case mode) {
  const bool is_regular = get_frequency_sign(mode.label.branch, mode.label.m, mode.a) > 0;
  mode.label.branch = is_regular ? Branch::regular : Branch::mirror;
  mode.label.m *= -1;
  return {mode.label, -mode.a};
}

Case negate_spin_weight(Case mode) {
  mode.label.s *= -1;
  return mode;
}

bool satisfies_symmetry(const MixingSymmetry& symmetry, const Case& mode) {
  const Mixing mixing = compute_mixing(mode);
  const Mixing image = compute_mixing(symmetry.image(mode));
  for (int l = mixing.lowest_l(); l <= mixing.l_max(); ++l) {
    const Complex predicted = mixing.coefficient(l) * ((l + mode.label.l) % 2 == 0 ? 1 : -1);
    if (!image.coefficient(l).overlaps(symmetry.conjugates ? conj(predicted) : predicted))
      return false;
  }
  return true;
}

/// The harmonic's c is within 1e-33 of the mode's.
bool matches_harmonic(const Case& mode) {
  const KerrEnclosure kerr = prove_mode_for_mixing(mode);
  const ComplexRational omega{kerr.omega().real().exact_midpoint(),
                              kerr.omega().imag().exact_midpoint()};
  const Harmonic harmonic = prove_harmonic({mode.label.s, mode.label.l, mode.label.m},
                                           mode.a.exact() * omega, {mixing_digits});
  const Mixing mixing = mixing_coefficients(kerr, mode.label.l, std::nullopt, mixing_digits);
  Real max_error = abs(harmonic.separation - kerr.separation());
  for (int l = mixing.lowest_l(); l <= mixing.l_max(); ++l) {
    max_error = max(max_error, abs(mixing.coefficient(l) - harmonic.mixing.coefficient(l)));
  }
  return is_certainly_less(max_error, Real(Rational::power_of_ten(-mixing_digits), mixing_bits));
}

ComparisonTask make_mixing_task(const std::string& title, const std::vector<Case>& modes,
                                const std::function<bool(const Case&)>& predicate) {
  const auto run = [=]() -> Comparisons {
    for (const Case& mode : modes) {
      if (!predicate(mode)) return {{title, false, "violated by " + mode.name()}};
    }
    return {{title,
             true,
             fmt::format("satisfied to {} digits by {} modes", mixing_digits, modes.size()),
             {{"modes", modes.size()}, {"digits", mixing_digits}}}};
  };
  return {title, run};
}

}  // namespace

Comparison compare_published_mixing(const std::string& path, const Execution& execution) {
  const CitedMixingTable table = read_cited_mixing(path);
  Comparison result{"published mixing coefficients: " +
                    std::filesystem::path(path).stem().string()};
  std::vector<Real> errors(table.modes.size());
  try {
    parallel_for(errors.size(), execution, "published mixing",
                 [&](std::size_t i) { errors[i] = compute_mixing_error(table.modes[i]); });
  } catch (const Unproved& failure) {
    result.message = std::string("unproved: ") + failure.what();
    return result;
  }
  Real max_error;
  Json modes = Json::array();
  for (std::size_t i = 0; i < errors.size(); ++i) {
    max_error = max(max_error, errors[i]);
    modes.push_back({{"mode", table.modes[i].mode.name()},
                     {"coefficients", table.modes[i].coefficients.size()},
                     {"error", format_upper_bound(errors[i], 2)}});
  }
  const Real accuracy(table.accuracy, mixing_bits);
  result.passed = is_certainly_less(max_error, accuracy);
  result.message = fmt::format("{} modes agree to {}; {} is allowed", errors.size(),
                               format_upper_bound(max_error, 2),
                               format_cell(serialize_estimate(accuracy.approx())));
  result.figures = {{"citation", table.citation}, {"modes", std::move(modes)}};
  return result;
}

Comparisons compare_mixing_symmetries(const std::vector<Case>& modes, const Execution& execution) {
  std::vector<ComparisonTask> tasks;
  for (const MixingSymmetry& symmetry : {MixingSymmetry{"-m and -conj omega", to_mirror_case, true},
                                         {"-m and -a", reverse_spin, false},
                                         {"-s", negate_spin_weight, false}}) {
    tasks.push_back(
        make_mixing_task(std::string("symmetry of mixing coefficients: ") + symmetry.name, modes,
                         [=](const Case& mode) { return satisfies_symmetry(symmetry, mode); }));
  }
  tasks.push_back(make_mixing_task("a mode's mixing is that of the harmonic at c = a omega", modes,
                                   matches_harmonic));
  return run_comparison_tasks(tasks, "mixing symmetries", execution);
}

}  // namespace kerrball::verify
