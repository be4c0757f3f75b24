// Mixing coefficients, excitation factors, references from curves, and windows.
#include <boost/test/unit_test.hpp>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/modes/mixing.hpp"
#include "kerrball/scattering/excitation.hpp"
#include "kerrball/study/modes.hpp"
#include "kerrball/tracking/locate.hpp"
#include "tests/verify/check/helpers.hpp"
#include "verify/check/compare/curve_cost.hpp"

namespace kerrball::check {
namespace {

using Amplitude = std::complex<double>;

const KerrEnclosure& get_mode_320() {
  static const KerrEnclosure mode = certified_mode({-2, 3, 2, 0}, Spin::parse("0.7"), {20});
  return mode;
}

std::string format_cells(Amplitude z) {
  return fmt::format(",{:.13e},{:.13e}", z.real(), z.imag());
}

std::string make_excitation_table(Amplitude factor) {
  static const Amplitude b = excitation_factor(get_mode_320(), 17).approx();
  return "l,m,a,re,im,re_B,im_B\n3,2,0.7" + format_cells(get_mode_320().omega().approx()) +
         format_cells(factor * b);
}

std::string make_mixing_table(const std::function<Amplitude(int, Amplitude)>& edit) {
  static const Mixing mixing = mixing_coefficients(get_mode_320(), 3, 5, 17);
  std::string text = "l,m,a,re,im,Re(C2),Im(C2),re_mixing_3,im_mixing_3,C_4_re,C_4_im\n3,2,0.7" +
                     format_cells(get_mode_320().omega().approx());
  for (const int l : {2, 3, 4}) text += format_cells(edit(l, mixing.coefficient(l).approx()));
  return text;
}

/// Returns the advised options, after checking that the table passes with them.
std::string verify_advice(const std::string& text, const std::string& flags) {
  const CheckReport report = check_table(text, flags);
  BOOST_TEST((report.exit_code == 1));
  const Json& diagnosis = report.results["files"][0]["diagnosis"];
  if (diagnosis.is_null()) return "none";
  std::string advised = diagnosis["flags"];
  BOOST_TEST((check_table(text, flags + " " + advised).exit_code == 0));
  return advised;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(outputs)

BOOST_AUTO_TEST_CASE(checks_excitation_factors) {
  const std::string flags = "--with excitation";
  BOOST_TEST((check_table(make_excitation_table(1 + 5e-8), flags).exit_code == 0));
  BOOST_TEST(verify_advice(make_excitation_table(1 + 2e-7), flags) == "none");
  BOOST_TEST(verify_advice(make_excitation_table(1 + 5e-8), flags + " --tol-excitation 1e-8") ==
             "none");
  BOOST_TEST(verify_advice(make_excitation_table(16), flags) == "--excitation 16B");
  BOOST_TEST(verify_advice(make_excitation_table({0, -1}), flags) == "--excitation B/i");
  // Berti & Cardoso's factor, in the form of Sasaki and Nakamura.
  BOOST_TEST(
      verify_advice(
          "l,a,omega,excitation\n2,0,0.373671684418-0.088962315689i,0.126902367538+0.020315104487i",
          flags) == "--excitation SN");
  CHECK_CONTAINS(check_table(make_excitation_table(2)).text, "not used: re_B, im_B");
  CHECK_CONTAINS(check_table(make_excitation_table(1), "--with mixing").text,
                 "--with mixing: no column");
  const CheckReport both = check_table(make_excitation_table(1), "--with mixing,excitation");
  BOOST_TEST((both.exit_code == 0));
  CHECK_CONTAINS(both.text, "--with mixing: no column");
}

BOOST_AUTO_TEST_CASE(checks_mixing_coefficients) {
  const std::string flags = "--with mixing";
  BOOST_TEST(
      (check_table(make_mixing_table([](int, Amplitude c) { return c; }), flags).exit_code == 0));
  const std::string wrong =
      make_mixing_table([](int l, Amplitude c) { return l == 4 ? c + 1e-6 : c; });
  BOOST_TEST(verify_advice(wrong, flags) == "none");
  CHECK_CONTAINS(check_table(wrong, flags).text, "(l' = 4)");
  BOOST_TEST(verify_advice(make_mixing_table([](int, Amplitude c) { return conj(c); }), flags) ==
             "--mixing conjugate");
  BOOST_TEST(verify_advice(make_mixing_table([](int l, Amplitude c) { return l == 3 ? c : -c; }),
                           flags) == "--mixing alternating");
  BOOST_TEST(
      verify_advice(make_mixing_table([](int, Amplitude c) { return c * std::polar(1.0, 2.0); }),
                    flags) == "--mixing-phase any");
  BOOST_TEST(verify_advice(make_mixing_table([](int, Amplitude c) { return 1.001 * c; }), flags) ==
             "none");
  BOOST_TEST(check_table(wrong, "--with excitation").exit_code == 2);
}

BOOST_AUTO_TEST_CASE(short_zero_does_not_increase_tolerance) {
  const auto get_exit_code = [](const std::string& names, const std::string& cells) {
    const std::string text =
        "l,m,a,omega," + names + "\n2,2,0.7,0.5326002436-0.0807928732i," + cells;
    return check_table(text, "--with mixing").exit_code;
  };
  BOOST_TEST((get_exit_code("re_C2,im_C2", "0.9974661861,0.0") == 0));
  BOOST_TEST((get_exit_code("re_C2,im_C2", "0.9974761861,0.0") == 1));
  BOOST_TEST((get_exit_code("C2,re_C12,im_C12", "0.9974661861,0.0,0.0") == 0));
  BOOST_TEST((get_exit_code("C2,re_C5,im_C5", "0.9974661861,0.0,0.0") == 1));
}

BOOST_AUTO_TEST_CASE(curve_and_point_proofs_agree,
                     *testing::requires_effort(testing::Effort::normal)) {
  constexpr long rows = 6000;
  std::vector<Spin> spins;
  for (long i = 0; i < rows; ++i) spins.emplace_back(Rational(300000 + i, 1000000));
  spins.emplace_back(Rational(99, 100));
  const std::vector<LocatedMode> located = locate_mode({}, spins);
  std::string all = "l,m,a,re,im\n";
  std::string sparse_table = all;
  for (std::size_t i = 0; i < spins.size(); ++i) {
    const std::complex<double> omega =
        located[i].guess.value().omega.approx() + (i % 1200 == 0  ? 1.02e-8
                                                   : i % 400 == 0 ? 0.98e-8
                                                                  : 0);
    const std::string line =
        fmt::format("2,2,{},{:.10f},{:.10f}\n", spins[i].to_string(), omega.real(), omega.imag());
    all += line;
    if (i % 200 == 0) sparse_table += line;
  }
  const Json by_curve = check_table(all).results;
  const Json by_points = check_table(sparse_table).results["rows"];
  BOOST_TEST(by_curve["summary"]["inaccurate"].get<int>() == 6);
  for (std::size_t i = 0; i < by_points.size(); ++i) {
    const Json& row = by_curve["rows"][200 * i];
    BOOST_TEST((row["method"] == "curve") == (200 * i < rows));
    BOOST_TEST((by_points[i]["method"] != "curve" && row["verdict"] == by_points[i]["verdict"]));
    BOOST_TEST(ball_from_json(row["omega"]).overlaps(ball_from_json(by_points[i]["omega"])));
  }
}

BOOST_AUTO_TEST_CASE(uses_curve_only_for_dense_spins) {
  std::vector<Spin> spins{Spin(-1)};
  for (long i = 0; i <= 20000; ++i) spins.emplace_back(Rational(i, 40000));
  spins.insert(spins.end(), {Spin::parse("0.999999"), Spin(1)});
  std::vector<const Spin*> all, sparse;
  for (const Spin& a : spins) all.push_back(&a);
  for (std::size_t i = 0; i < all.size(); i += 100) sparse.push_back(all[i]);
  const std::optional<CurveTask> task = find_cheaper_curve({}, all, 13);
  BOOST_TEST((task && task->from == 0 && task->to == Rational(1, 2)));
  BOOST_TEST(!find_cheaper_curve({}, sparse, 13));
  BOOST_TEST(!find_cheaper_curve({}, std::vector(20000, all[5]), 13));
}

BOOST_AUTO_TEST_CASE(lists_missing_modes) {
  const std::string header = "l,m,n,a,re,im\n2,2,0,0.7,0.5326002436,-0.0807928732\n";
  const std::string window = "--re 0.4:0.6 --im -0.3:0";
  const CheckReport report = check_table(header, window);
  BOOST_TEST((report.exit_code == 1));
  BOOST_TEST_REQUIRE(report.results["lacking"].size() == 1);
  BOOST_TEST(report.results["lacking"][0]["n"].get<int>() == 1);
  BOOST_TEST(report.results["searches"][0]["complete"].get<bool>());
  CHECK_CONTAINS(report.text, "lacking: 0.5211607653 - 0.2442383158i (l = 2, n = 1");

  BOOST_TEST((check_table(header + "2,2,1,0.7,0.5211607653,-0.2442383158", window).exit_code == 0));
  // A row gives the mode that it matches, not the mode that it names.
  const auto count_missing = [&](const char* row) {
    return check_table(header + row, window).results["lacking"].size();
  };
  BOOST_TEST(count_missing("2,2,2,0.7,0.5211607653,-0.2442383158") == 0);
  BOOST_TEST(count_missing("2,2,1,0.7,0.5326002436,-0.0807928732") == 1);
  const CheckReport extremal =
      check_table("l,m,a,re,im\n2,-2,1,0.29155346,-0.08802584", window + " --tol 1e-5");
  BOOST_TEST((extremal.exit_code == 3));
  CHECK_CONTAINS(extremal.text, "was not searched");
  CHECK_THROWS_WITH(parse_arguments("--re 0:1"), BadInput, "--im");
}

BOOST_AUTO_TEST_CASE(incomplete_search_does_not_pass) {
  const auto check_incomplete = [](const std::string& rows, const char* window, const char* cause) {
    const CheckReport report = check_table("l,m,n,a,re,im,status\n" + rows, window);
    BOOST_TEST((report.exit_code == 3), report.text);
    BOOST_TEST(!report.results["searches"][0]["complete"].get<bool>());
    CHECK_CONTAINS(report.text, cause);
    CHECK_CONTAINS(report.text, "incomplete searches: 1.");
    BOOST_TEST(report.text.find("have every mode") == std::string::npos);
  };
  const std::string rest = "0.7,0.5326002436,-0.0807928732,confirmed\n";
  check_incomplete(",2,," + rest, "--re 0.4:0.6 --im -0.3:0", "none of its rows gives l");
  check_incomplete("2,2,0," + rest, "--re -0.0005:0.0005 --im -0.3:0", "around the branch cut");
}

BOOST_AUTO_TEST_CASE(mislabelled_row_gives_its_mode) {
  const std::string header =
      "l,m,n,a,re,im,status\n2,2,1,0.7,0.5211607653,-0.2442383158,confirmed\n";
  const auto count_missing = [&](const std::string& labels) {
    const std::string row = labels + ",0.7,0.5326002436,-0.0807928732,confirmed\n";
    return check_table(header + row, "--re 0.52:0.55 --im -0.1:-0.06").results["lacking"].size();
  };
  BOOST_TEST(count_missing(",2,") == 0);
  BOOST_TEST(count_missing("2,1,0") == 0);
  BOOST_TEST(check_table(header, "--re 0.52:0.55 --im -0.1:-0.06").results["lacking"].size() == 1);
}

BOOST_AUTO_TEST_CASE(window_covers_overtones_on_other_angular_eigenvalues,
                     *testing::requires_effort(testing::Effort::full)) {
  const CheckReport report = check_table("l,m,a,omega\n2,2,0.9,0.6716142721-0.0648692359i",
                                         "--re 0.4:0.43 --im -7.66:-7.62");
  CHECK_CONTAINS(report.text, "(l = 2, n = 50, prograde)");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::check
