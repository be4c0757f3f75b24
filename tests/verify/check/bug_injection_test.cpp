// Writes a correct table in a random supported form, injects a typical solver bug, and requires
// that `check` does not pass it.
#include <numbers>

#include "kerrball/study/modes.hpp"
#include "kerrball/support/text.hpp"
#include "tests/verify/check/helpers.hpp"

namespace kerrball::check {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;
constexpr double solver_mass = 3;

struct SolverRow {
  int l, m, n;
  const char* a;
  std::complex<double> omega = {}, separation = {};
  bool has_value = true;
};
using SolverRows = std::vector<SolverRow>;

const SolverRows& get_correct_rows() {
  static const SolverRows rows = [] {
    SolverRows modes{{2, 2, 0, "0.25"}, {2, -1, 1, "0.5"}, {3, 3, 0, "0.75"}};
    for (SolverRow& row : modes) {
      const KerrEnclosure mode =
          certified_mode({-2, row.l, row.m, row.n}, Spin::parse(row.a), {17});
      row.omega = mode.omega().approx();
      row.separation = mode.separation().approx();
    }
    return modes;
  }();
  return rows;
}

/// Column names with the meaning that the manual gives them.
struct FrequencyForm {
  std::vector<std::string> names;
  std::function<std::array<double, 2>(std::complex<double>)> convert;
  bool has_mass = false;
};

std::vector<FrequencyForm> list_frequency_forms() {
  using Omega = std::complex<double>;
  using Pair = std::array<double, 2>;
  constexpr double seconds = solver_mass * 4.925490947641267e-6;
  return {{{"re_omega", "im_omega"},
           [](Omega w) {
             return Pair{w.real(), w.imag()};
           }},
          {{"omega"},
           [](Omega w) {
             return Pair{w.real(), w.imag()};
           }},
          {{"Re(2Momega)", "-Im(2Momega)"},
           [](Omega w) {
             return Pair{2 * w.real(), -2 * w.imag()};
           }},
          {{"omega", "tau"},
           [](Omega w) {
             return Pair{w.real(), -1 / w.imag()};
           }},
          {{"f", "tau"},
           [](Omega w) {
             return Pair{w.real() / two_pi, -1 / w.imag()};
           }},
          {{"Mf", "Q"},
           [](Omega w) {
             return Pair{w.real() / two_pi, -w.real() / w.imag() / 2};
           }},
          {{"wr", "wi"},
           [](Omega w) {
             return Pair{w.real() / solver_mass, w.imag() / solver_mass};
           },
           true},
          {{"Momega_re", "Momega_im"},
           [](Omega w) {
             return Pair{w.real(), w.imag()};
           },
           true},
          {{"f_Hz", "tau_s"},
           [](Omega w) {
             return Pair{w.real() / two_pi / seconds, -seconds / w.imag()};
           },
           true}};
}

struct TableForm {
  FrequencyForm frequency;
  bool has_packed_labels, has_reference;
  long container;
};

Cells format_solver_row(const SolverRow& row, const SolverRow& correct, const TableForm& form) {
  const auto format_complex = [](double re, double im) {
    return fmt::format("{:.13f}{:+.13f}j", re, im);
  };
  Cells cells = form.has_packed_labels
                    ? Cells{fmt::format("l{}m{}n{}", row.l, row.m, row.n)}
                    : Cells{std::to_string(row.l), std::to_string(row.m), std::to_string(row.n)};
  cells.emplace_back(row.a);
  if (form.frequency.has_mass) cells.push_back(fmt::format("{}", solver_mass));
  if (form.has_reference)
    cells.push_back(format_complex(correct.omega.real(), correct.omega.imag()));
  const auto [first, second] = form.frequency.convert(row.omega);
  Cells values = form.frequency.names.size() == 1
                     ? Cells{format_complex(first, second)}
                     : Cells{fmt::format("{:.13e}", first), fmt::format("{:.13e}", second)};
  values.push_back(format_complex(row.separation.real(), row.separation.imag()));
  for (const std::string& value : values) cells.push_back(row.has_value ? value : "");
  return cells;
}

std::string format_solver_table(const SolverRows& rows, const TableForm& form) {
  Cells names = form.has_packed_labels ? Cells{"mode", "chi"} : Cells{"l", "m", "n", "chi"};
  if (form.frequency.has_mass) names.emplace_back("mass");
  if (form.has_reference) names.emplace_back("Momega_exact");
  names.insert(names.end(), form.frequency.names.begin(), form.frequency.names.end());
  names.emplace_back("A");
  std::vector<Cells> lines{names};
  for (std::size_t i = 0; i < rows.size(); ++i)
    lines.push_back(format_solver_row(rows[i], get_correct_rows()[i], form));
  const auto join_lines = [&](std::string_view prefix, std::string_view separator,
                              std::string_view suffix, std::size_t first = 0) {
    std::string text;
    for (std::size_t i = first; i < lines.size(); ++i)
      text += fmt::format("{}{}{}\n", prefix, join(lines[i], separator), suffix);
    return text;
  };
  if (form.container < 4)
    return join_lines("", std::array{",", ";", "\t", " "}.at(form.container), "");
  if (form.container == 4)
    return "\\begin{tabular}{c}\n" + join_lines("", " & ", " \\\\") + "\\end{tabular}\n";
  if (form.container == 5) {
    lines.insert(lines.begin() + 1, Cells(names.size(), "---"));
    return join_lines("| ", " | ", " |");
  }
  Json document;
  for (std::size_t i = 1; i < lines.size(); ++i) {
    for (std::size_t k = 0; k < names.size(); ++k) {
      const std::string& cell = lines[i][k];
      if (form.container == 6) document[names[k]].push_back(cell.empty() ? Json() : Json(cell));
      if (form.container == 7 && !cell.empty()) document["modes"][i - 1][names[k]] = cell;
      if (form.container == 8 && !cell.empty())
        document["runs"][fmt::format("run {:c}", 'a' + static_cast<int>(i))][names[k]] = cell;
    }
  }
  return document.dump(1);
}

const std::vector<std::pair<const char*, void (*)(SolverRow&)>> solver_bugs{
    {"factor 2", [](SolverRow& x) { x.omega *= 2; }},
    {"factor 1/2", [](SolverRow& x) { x.omega /= 2; }},
    {"factor 2 pi", [](SolverRow& x) { x.omega *= two_pi; }},
    {"factor 2 pi in Re", [](SolverRow& x) { x.omega.real(x.omega.real() * two_pi); }},
    {"factor 1/(2 pi)", [](SolverRow& x) { x.omega /= two_pi; }},
    {"factor M", [](SolverRow& x) { x.omega *= solver_mass; }},
    {"factor 1/M", [](SolverRow& x) { x.omega /= solver_mass; }},
    {"sign of omega", [](SolverRow& x) { x.omega = -x.omega; }},
    {"sign of Re", [](SolverRow& x) { x.omega = -conj(x.omega); }},
    {"sign of Im", [](SolverRow& x) { x.omega = conj(x.omega); }},
    {"sign of m", [](SolverRow& x) { x.m = -x.m; }},
    {"shifted n", [](SolverRow& x) { ++x.n; }},
    {"dropped mode", [](SolverRow& x) { x.has_value = x.n != 0 || x.l != 2; }},
    {"spherical A", [](SolverRow& x) { x.separation = x.l * (x.l + 1) - 2; }},
    {"conjugate A", [](SolverRow& x) { x.separation = conj(x.separation); }}};

}  // namespace

BOOST_AUTO_TEST_SUITE(bug_injection)

BOOST_AUTO_TEST_CASE(correct_table_passes_and_injected_bug_does_not) {
  auto generator = testing::make_seeded_generator();
  const auto draw_index = [&](std::size_t count) {
    return testing::draw_integer(generator, 0, static_cast<long>(count) - 1);
  };
  const std::vector<FrequencyForm> forms = list_frequency_forms();
  for (int trial = 0; trial < testing::select_by_effort(15, 60, 1500); ++trial) {
    const TableForm form{forms[draw_index(forms.size())], draw_index(3) == 0, draw_index(3) == 0,
                         draw_index(9)};
    SolverRows rows = get_correct_rows();
    const std::string correct_table = format_solver_table(rows, form);
    const CheckReport report = check_table(correct_table);
    BOOST_TEST(report.exit_code == 0, correct_table << report.text);
    const auto& [bug, inject] = solver_bugs[trial % solver_bugs.size()];
    const bool affects_all_rows = draw_index(2) == 0;
    for (std::size_t i = 0; i < (affects_all_rows ? rows.size() : 1); ++i) inject(rows[i]);
    const std::string table = format_solver_table(rows, form);
    BOOST_TEST(check_table(table).exit_code != 0, bug << ":\n" << table);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::check
