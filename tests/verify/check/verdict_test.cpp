#include <boost/test/unit_test.hpp>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/study/modes.hpp"
#include "tests/verify/check/helpers.hpp"

namespace kerrball::check {
namespace {

// s = -2, (2, 2, 0) at a = 0.7.
const char* const true_re = "0.5326002435510180172081539794333";
const char* const true_im = "-0.0807928731550076601588811574390";

/// That mode, with each offset added to its real part.
std::string make_offset_table(const std::vector<const char*>& offsets) {
  std::string text = "l,m,a,re,im\n";
  for (const char* offset : offsets) {
    text += fmt::format("2,2,7/10,{},{}\n",
                        (Rational::parse(true_re) + Rational::parse(offset)).to_string(), true_im);
  }
  return text;
}

struct PrintedMode {
  int l, m, n;
  double a;
  std::complex<double> omega, separation;
};

/// Four true modes as doubles, after `edit`.
std::string make_edited_table(const std::function<void(PrintedMode&)>& edit) {
  static const std::vector<PrintedMode> modes = [] {
    std::vector<PrintedMode> all{{2, 2, 0, 0.25, {}, {}},
                                 {2, -1, 1, 0.5, {}, {}},
                                 {3, 3, 0, 0.75, {}, {}},
                                 {2, -2, 0, 0.125, {}, {}}};
    for (PrintedMode& row : all) {
      const KerrEnclosure mode =
          certified_mode({-2, row.l, row.m, row.n}, Spin::parse(fmt::format("{}", row.a)), {17});
      row.omega = mode.omega().approx();
      row.separation = mode.separation().approx();
    }
    return all;
  }();
  std::string text = "l m n a re im re_A im_A\n";
  for (PrintedMode row : modes) {
    edit(row);
    text += fmt::format("{} {} {} {} {} {} {} {}\n", row.l, row.m, row.n, row.a, row.omega.real(),
                        row.omega.imag(), row.separation.real(), row.separation.imag());
  }
  return text;
}

void mirror_mode(PrintedMode& row) {
  row = {row.l, -row.m, row.n, row.a, -conj(row.omega), conj(row.separation)};
}

double compute_horizon(const PrintedMode& row) { return 1 + std::sqrt(1 - row.a * row.a); }

}  // namespace

BOOST_AUTO_TEST_SUITE(row_verdicts)

BOOST_AUTO_TEST_CASE(decides_tolerance_beyond_double_precision) {
  const CheckReport report = check_table(
      make_offset_table({"0", "0.99999999999999999999e-8", "1.00000000000000000001e-8", "-3e-5"}));
  BOOST_TEST(join_column(report, "verdict") == "ok ok inaccurate inaccurate");
  BOOST_TEST(join_column(report, "digits").ends_with(" 8 7 4"));
  BOOST_TEST(join_column(report, "error").find(" 1.00e-8 1.01e-8 3.0") != std::string::npos);
  BOOST_TEST((report.exit_code == 1));
  BOOST_TEST((check_table(make_offset_table({"1e-9"})).exit_code == 0));
}

BOOST_AUTO_TEST_CASE(raises_digits_for_undecided_comparison) {
  // The row prints 4 digits, and the tolerances are within 1e-27 of its error.
  const Real error = abs(testing::make_decimal_ball(true_re, true_im, 30) -
                         testing::make_decimal_ball("0.5326", "-0.0808", 40));
  for (const int side : {1, -1}) {
    const Rational tolerance = error.exact_midpoint() + side * Rational::power_of_ten(-27);
    const CheckReport report =
        check_table("l,m,a,re,im\n2,2,0.7,0.5326,-0.0808", "--tol " + tolerance.to_string());
    BOOST_TEST(join_column(report, "verdict") == (side > 0 ? "ok" : "inaccurate"));
  }
}

BOOST_AUTO_TEST_CASE(undecidable_comparison_is_unproved) {
  const Complex reference_omega = certified_mode({}, Spin::parse("0.7"), {150}).omega();
  const Rational error = abs(reference_omega - Complex(Real(Rational(1, 2), 600))).exact_midpoint();
  const CheckReport report =
      check_table("l,m,a,re,im\n2,2,0.7,0.5,0", "--tol " + error.to_string());
  BOOST_TEST(join_column(report, "verdict") == "unproved");
}

BOOST_AUTO_TEST_CASE(failure_takes_precedence_over_unproved) {
  const std::string out_of_range = "l,m,n,a,re,im\n2,2,50000,0,0.04,-12500\n";
  BOOST_TEST((check_table(out_of_range).exit_code == 3));
  const CheckReport report = check_table(out_of_range + "2,2,0,0,NaN,NaN\n");
  BOOST_TEST(join_column(report, "verdict") == "unproved inaccurate");
  BOOST_TEST(join_column(report, "error") == "null null");
  BOOST_TEST((report.exit_code == 1));
}

BOOST_AUTO_TEST_CASE(identifies_wrong_labels) {
  const CheckReport report = check_table(
      "l,m,n,a,omega\n2,2,1,0.999,0.955833416-0.052655507i\n"
      "2,-2,0,0.7,0.5326002436-0.0807928732i\n4,2,5,0.7,0.5326002436-0.0807928732i\n"
      "2,2,0,0.7,0.5426002436-0.0707928732i\n2,2,0,0.7,1e900-1e900i\n");
  BOOST_TEST(join_column(report, "verdict") ==
             "wrong-label wrong-label wrong-label inaccurate inaccurate");
  const Json& rows = report.results["rows"];
  BOOST_TEST(rows[0]["matches"]["n"].get<int>() == 2);
  BOOST_TEST(rows[1]["matches"]["m"].get<int>() == 2);
  CHECK_CONTAINS(rows[2]["note"].get<std::string>(), "matches l = 2, n = 0");
}

BOOST_AUTO_TEST_CASE(identifies_distant_overtones,
                     *testing::requires_effort(testing::Effort::normal)) {
  std::string table = "l,m,n,a,re,im\n";
  const auto add_row = [&](int claimed, int n, const char* a) {
    const auto omega = certified_mode({-2, 2, 2, n}, Spin::parse(a), {12}).omega().approx();
    table += fmt::format("2,2,{},{},{:.12},{:.12}\n", claimed, a, omega.real(), omega.imag());
  };
  add_row(70, 64, "0");
  add_row(0, 0, "0.1");
  add_row(0, 1, "0.2");
  add_row(0, 1, "0.3");
  add_row(0, 2, "0.4");
  const Json rows = check_table(table).results["rows"];
  BOOST_TEST(rows[1]["verdict"].get<std::string>() == "ok");
  for (const auto& [row, n] : {std::pair(0, 64), {2, 1}, {3, 1}, {4, 2}}) {
    BOOST_TEST(rows[row].at("matches").at("n").get<int>() == n);
  }
}

BOOST_AUTO_TEST_CASE(selects_nearer_member_unless_specified) {
  const std::string row = "2,2,8,0.7,0.4238608063-1.6862636622i";
  BOOST_TEST(join_column(check_table("l,m,n,a,omega\n" + row), "member") == "1");
  BOOST_TEST(join_column(check_table("member,l,m,n,a,omega\n0," + row), "verdict") ==
             "wrong-label");
}

BOOST_AUTO_TEST_CASE(diagnoses_conventions_without_applying_them) {
  const std::vector<std::pair<const char*, void (*)(PrintedMode&)>> cases{
      {"--units 2M", [](PrintedMode& x) { x.omega *= 2; }},
      {"--units rh", [](PrintedMode& x) { x.omega *= compute_horizon(x); }},
      {"--units 2M --spin-units 2M", [](PrintedMode& x) { x.omega *= 2, x.a /= 2; }},
      {"--spin-units rh", [](PrintedMode& x) { x.a /= compute_horizon(x); }},
      {"--im-sign positive", [](PrintedMode& x) { x.omega = conj(x.omega); }},
      {"--im-sign positive --separation conjugate",
       [](PrintedMode& x) { x.omega = conj(x.omega), x.separation = conj(x.separation); }},
      {"--first-n 1", [](PrintedMode& x) { ++x.n; }},
      {"--branch mirror", mirror_mode},
      {"--separation lambda",
       [](PrintedMode& x) { x.separation += x.a * x.omega * (x.a * x.omega - 2.0 * x.m); }},
      {"--separation E", [](PrintedMode& x) { x.separation += 2; }},
      {"-s 2", [](PrintedMode& x) { x.separation -= 4; }}};
  for (const auto& [flags, edit] : cases) {
    BOOST_TEST_CONTEXT(flags) {
      const CheckReport report = check_table(make_edited_table(edit));
      const Json& diagnosis = report.results["files"][0]["diagnosis"];
      BOOST_TEST((report.exit_code == 1));
      BOOST_TEST_REQUIRE(diagnosis.is_object());
      BOOST_TEST(diagnosis["flags"].get<std::string>() == flags);
      BOOST_TEST(diagnosis["would_pass"].get<int>() == 4);
      CHECK_CONTAINS(report.text, flags);
    }
  }
}

BOOST_AUTO_TEST_CASE(diagnosis_tolerates_one_correct_row,
                     *testing::requires_effort(testing::Effort::normal)) {
  const std::string correct = make_edited_table([](PrintedMode&) {});
  const std::string last_row = correct.substr(correct.rfind('\n', correct.size() - 2) + 1);
  const std::string doubled = make_edited_table([](PrintedMode& x) { x.omega *= 2; });
  CHECK_CONTAINS(check_table(doubled + last_row).text,
                 "--units 2M, 4 of 5 rows would pass (1 now)");
  BOOST_TEST(check_table(doubled + correct).results["files"][0]["diagnosis"].is_null());
}

BOOST_AUTO_TEST_CASE(gives_no_diagnosis_for_inaccurate_rows) {
  const CheckReport report =
      check_table(make_edited_table([](PrintedMode& x) { x.omega *= 1.01; }));
  BOOST_TEST(report.results["files"][0]["diagnosis"].is_null());
  BOOST_TEST(join_column(report, "fitted_a") == "null null null null");
}

BOOST_AUTO_TEST_CASE(checks_separation_constant) {
  const std::string table =
      make_edited_table([](PrintedMode& x) { x.separation += x.l == 3 ? 1e-5 : 1e-7; });
  BOOST_TEST(join_column(check_table(table), "verdict") == "ok ok inaccurate ok");
  BOOST_TEST(join_column(check_table(table, "--tol-A 1e-8"), "verdict") ==
             "inaccurate inaccurate inaccurate inaccurate");
  BOOST_TEST(join_column(check_table(table, "--tol-A 1e-8 --separation none"), "verdict") ==
             "ok ok ok ok");
  const std::string head = fmt::format("l,m,a,re,im,A\n2,2,0.7,{},{},", true_re, true_im);
  BOOST_TEST(join_column(check_table(head + "2.9032+0.1832i"), "verdict") == "ok");
  CHECK_CONTAINS(check_table(head + "2.9032-0.1832i").text, "--separation conjugate");
}

BOOST_AUTO_TEST_CASE(fits_rounded_spin) {
  const auto check_with_printed_spin = [](const char* a, const char* shown, long digits) {
    const DecimalBall omega =
        to_decimal(certified_mode({}, Spin::parse(a), {digits}).omega(), digits);
    return check_table(fmt::format("l,m,a,re,im\n2,2,{},{},{}", shown, omega.re, omega.im),
                       fmt::format("--tol 1e-{}", digits));
  };
  BOOST_TEST(join_column(check_with_printed_spin("0.68643", "0.686", 12), "fitted_a") == "0.68643");
  BOOST_TEST(join_column(check_with_printed_spin("0.9994", "0.999", 12), "fitted_a") == "0.99940");
  BOOST_TEST(join_column(check_with_printed_spin("0.699999999999999956", "0.7", 30), "fitted_a") ==
             "0.699999999999999956");
  BOOST_TEST(join_column(check_with_printed_spin("0.68643", "0.68600", 12), "fitted_a") == "null");
}

BOOST_AUTO_TEST_CASE(baseline_fails_worse_and_vanished_rows) {
  const testing::TemporaryDirectory directory;
  const std::string path = directory.path("old.json");
  const std::string arguments = "--baseline " + path;
  const std::string invalid_row = "2,2,0.5,NaN,NaN\n";
  const std::string old_table = make_offset_table({"1e-12", "1e-5", "1e-6", "1e-12"}) + invalid_row;
  write_file(path, check_table(old_table).json);
  CHECK_CONTAINS(check_table(old_table, arguments).text, "PASSED: no row is worse");
  const CheckReport report = check_table(
      make_offset_table({"1e-10", "5e-6", "2e-6", "1e-7"}) + invalid_row + "2,1,0.5,NaN,0\n",
      arguments);
  BOOST_TEST(join_column(report, "baseline") == "no-worse no-worse worse worse no-worse new");
  BOOST_TEST(report.results["summary"]["failed"].get<int>() == 3);
  const CheckReport truncated = check_table(make_offset_table({"0"}), arguments);
  BOOST_TEST((truncated.exit_code == 1 && truncated.results["vanished"].size() == 4));
  CHECK_CONTAINS(truncated.text, "FAILED: rows of the baseline that have vanished: 4");
  write_file(path, R"({"modes": []})");
  CHECK_CONTAINS(check_table(old_table, arguments).text, "is not a report of check");
}

BOOST_AUTO_TEST_CASE(advice_includes_the_tolerance_that_it_requires) {
  const std::string table = "l,m,a,re,im\n2,2,0.7,1.06520,-0.16159\n";
  const std::string advice = get_advice(check_table(table));
  BOOST_TEST(advice == "--units 2M --tol 1e-5");
  BOOST_TEST(check_table(table, advice).exit_code == 0);
}

BOOST_AUTO_TEST_CASE(unlabelled_rows_match_modes_one_to_one) {
  const std::string table =
      "n,re,im\n7,0.5326003,-0.0807929\n8,0.53260024,-0.08079287\n9,-0.30980813,-0.08871719\n10,0."
      "524,-0.244\n11,0.4,-0.15\n12,0.5,0.3\n";
  const CheckReport report = check_table(table, "--unlabelled -m 2 -a 0.7 --tol 1e-6");
  BOOST_TEST(join_column(report, "verdict") == "duplicate ok ok inaccurate spurious spurious");
  BOOST_TEST(join_column(report, "n") == "0 0 0 1 null null");
  BOOST_TEST(report.results["rows"][2]["matches"]["branch"].get<std::string>() == "retrograde");
  BOOST_TEST(report.results["summary"]["failed"].get<int>() == 4);
  CHECK_CONTAINS(check_table("re,im\n1.0652004871,-0.1615857463", "--unlabelled -m 2 -a 0.7").text,
                 "with --units 2M, 1 of 1");
}

BOOST_AUTO_TEST_CASE(unlabelled_window_lists_modes_of_absent_l,
                     *testing::requires_effort(testing::Effort::normal)) {
  const CheckReport report = check_table("re,im\n0.5326002436,-0.0807928732",
                                         "--unlabelled -m 2 -a 0.7 --re 0.5:0.8 --im -0.1:-0.05");
  BOOST_TEST_REQUIRE(report.results["lacking"].size() == 1, report.text);
  BOOST_TEST((report.exit_code == 1 && report.results["lacking"][0]["l"] == 3));
}

BOOST_AUTO_TEST_CASE(junit_escapes_user_text) {
  const testing::TemporaryDirectory directory;
  const CheckCommand request{.files = {directory.path("a&b\"\x01\xFF.csv")},
                             .junit = directory.path("r.xml")};
  write_file(request.files[0], make_offset_table({"0"}) + "2,2,0.7,</failure>&,0\n");
  run_command(request);
  const std::string xml = read_file(*request.junit, 1 << 20);
  CHECK_CONTAINS(xml, R"(tests="2" failures="1" errors="0")");
  CHECK_CONTAINS(xml, "a&amp;b&quot;??.csv");
  CHECK_CONTAINS(xml, "&lt;/failure&gt;&amp;");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::check
