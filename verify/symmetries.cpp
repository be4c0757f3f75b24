#include "verify/symmetries.hpp"

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/study/modes.hpp"
#include "verify/solvers.hpp"

namespace kerrball::verify {
namespace {

constexpr long symmetry_digits = 30;

/// A mode, and the values that a symmetry predicts for it.
struct Image {
  Case mode;
  Complex omega, separation;
};

Image apply_mirror_symmetry(Image x) {
  x.mode.label.m *= -1;
  return {x.mode, -conj(x.omega), conj(x.separation)};
}

Image apply_spin_reversal(Image x) {
  x.mode.label.m *= -1;
  x.mode.a = -x.mode.a;
  return x;
}

Image apply_weight_negation(Image x) {
  x.separation += 2 * x.mode.label.s;
  x.mode.label.s *= -1;
  return x;
}

Image change_m(Image x) {
  x.mode.label.m = x.mode.label.m == x.mode.label.l ? 0 : x.mode.label.l;
  return x;
}

// Continuation itself uses the symmetries, so the equations of the image are also solved directly.
bool is_as_predicted(const Image& image) {
  const Case& mode = image.mode;
  const auto matches_image = [&](const KerrEnclosure& found) {
    return found.omega().overlaps(image.omega) && found.separation().overlaps(image.separation);
  };
  return matches_image(certified_mode(mode.label, mode.a, {symmetry_digits})) &&
         matches_image(prove_mode({mode.label.s, mode.label.m, mode.a},
                                  {image.omega, image.separation, 1e-3, 1e-3}, {symmetry_digits}));
}

ComparisonTask make_kerr_symmetry_task(const std::string& symmetry, Image (*map)(Image),
                                       const std::vector<Case>& cases) {
  const std::string title = "symmetry of Kerr modes: " + symmetry;
  const auto run = [=]() -> Comparisons {
    Json modes = Json::array();
    std::string failed_case;
    for (const Case& mode : cases) {
      const KerrEnclosure kerr = certified_mode(mode.label, mode.a, {symmetry_digits});
      Image image = map({mode, kerr.omega(), kerr.separation()});
      image.mode.label.branch =
          is_certainly_positive(image.omega.real()) ? Branch::regular : Branch::mirror;
      const bool is_satisfied = is_as_predicted(image);
      if (!is_satisfied) failed_case = mode.name();
      modes.push_back({{"mode", mode.name()},
                       {"image", image.mode.name()},
                       {"omega", serialize_ball(image.omega, symmetry_digits)},
                       {"passed", is_satisfied}});
    }
    return {{title,
             failed_case.empty(),
             failed_case.empty()
                 ? fmt::format("{} modes at {} digits", cases.size(), symmetry_digits)
                 : "violated by " + failed_case,
             {{"modes", modes}}}};
  };
  return {title, run};
}

ComparisonTask make_matrix_symmetry_task(Gauge gauge) {
  const std::string title = fmt::format("symmetry of the matrix: {} gauge", to_string(gauge));
  const auto run = [=]() -> Comparisons {
    const auto compute_spectrum = [&](int m, const char* a) {
      return get_matrix_frequencies(
          prove_matrix_spectrum({{-2, m, Spin::parse(a)}, gauge, {10, 4}}, symmetry_digits));
    };
    const std::vector<Complex> original = compute_spectrum(1, "0.8");
    std::vector<Complex> mirrored = compute_spectrum(-1, "0.8");
    for (Complex& omega : mirrored) omega = -conj(omega);
    const bool has_mirror_symmetry = match_one_to_one(original, mirrored);
    const bool has_reversal_symmetry = match_one_to_one(original, compute_spectrum(-1, "-0.8"));
    return {{title,
             has_mirror_symmetry && has_reversal_symmetry,
             fmt::format("{} eigenvalues under m to -m, and (m, a) to (-m, -a)", original.size()),
             {{"eigenvalues", original.size()},
              {"mirror", has_mirror_symmetry},
              {"upside_down", has_reversal_symmetry}}}};
  };
  return {title, run};
}

}  // namespace

Comparisons compare_symmetries(const std::vector<Case>& cases, const Execution& execution) {
  std::vector<Case> schwarzschild_cases = cases;
  for (Case& mode : schwarzschild_cases) mode.a = Spin();
  return run_comparison_tasks(
      {make_kerr_symmetry_task("m to -m", apply_mirror_symmetry, cases),
       make_kerr_symmetry_task("(m, a) to (-m, -a)", apply_spin_reversal, cases),
       make_kerr_symmetry_task("s to -s", apply_weight_negation, cases),
       make_kerr_symmetry_task("another m at a = 0", change_m, schwarzschild_cases),
       make_matrix_symmetry_task(Gauge::radial), make_matrix_symmetry_task(Gauge::cauchy)},
      "testing symmetries", execution);
}

}  // namespace kerrball::verify
