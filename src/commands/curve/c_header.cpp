#include "commands/curve/c_header.hpp"

#include <map>

#include <fmt/format.h>

#include "kerrball/curves/rounded.hpp"
#include "kerrball/support/checksum.hpp"
#include "kerrball/support/version.hpp"
#include "records/curve_file.hpp"

namespace kerrball {
namespace {

constexpr const char* header_comment =
    R"(/* Kerr quasinormal modes as functions of the spin. Written by kerrball {}; do not edit.
 *
 *     double NAME_omega(double a, double *re, double *im);    M omega
 *     double NAME_A(double a, double *re, double *im);        the separation constant
 *
 * A curve that has them also gives NAME_omega_derivative, which is d(M omega)/da, NAME_excitation,
 * and NAME_mixing_L for each spherical harmonic L, with the same arguments.
 *
 * G = c = M = 1, and the time dependence is exp(-i omega t). Each function returns a bound: both
 * parts of the true value lie within it of *re and *im, rounding included. For a spin outside its
 * curve it returns -1, and sets nothing. The bound assumes IEEE 754 doubles, rounded to nearest, and
 * no -ffast-math. For C99 or C++.
 *
 * The spin is the double's own binary value: 0.7 is not 7/10. But the double nearest to an end of
 * the curve is always accepted; if it lies just outside, it stands for that end.
 */
)";

// The same operations as RoundedTable's.
constexpr const char* header_evaluator = R"(
#ifdef __FAST_MATH__
#error "kerrball: the error bounds in this header are invalid under -ffast-math and -Ofast"
#endif
#ifndef KERRBALL_CURVE_EVALUATOR_1
#define KERRBALL_CURVE_EVALUATOR_1
typedef struct {
  double start, centre, scale, bound;
  int first, end;
} kerrball_piece;

static inline double kerrball_evaluate(const kerrball_piece *pieces, int count, double highest,
                                       const double (*terms)[4], double a, double *re, double *im) {
  const kerrball_piece *piece = pieces;
  double x, square, even_re = 0, even_im = 0, odd_re = 0, odd_im = 0;
  int k;
  if (!(a >= pieces[0].start && a <= highest)) return -1;
  for (k = 1; k < count; ++k) piece += a >= pieces[k].start;
  x = (a - piece->centre) * piece->scale;
  square = x * x;
  for (k = piece->first; k < piece->end; ++k) {
    even_re = even_re * square + terms[k][0];
    even_im = even_im * square + terms[k][1];
    odd_re = odd_re * square + terms[k][2];
    odd_im = odd_im * square + terms[k][3];
  }
  *re = even_re + x * odd_re;
  *im = even_im + x * odd_im;
  return piece->bound;
}
#endif
)";

constexpr const char* header_function =
    R"(static inline double {}(double a, double *re, double *im) {{
  static const kerrball_piece pieces[] = {{
{}  }};
  static const double terms[][4] = {{
{}  }};
  return kerrball_evaluate(pieces, {}, {:.16e}, terms, a, re, im);
}}
)";

/// kerrball_sm2_l2_m2_n0_regular, with m for a minus sign.
std::string format_c_name(const ModeLabel& label) {
  const auto format_index = [](int n) {
    return n < 0 ? fmt::format("m{}", -n) : std::to_string(n);
  };
  return fmt::format("kerrball_s{}_l{}_m{}_n{}_{}{}", format_index(label.s), label.l,
                     format_index(label.m), label.n, to_string(label.branch),
                     label.member > 0 ? fmt::format("_member{}", label.member) : "");
}

std::string format_c_function(const std::string& name, const curves::RoundedTable& table) {
  std::string pieces, terms;
  std::size_t first = 0;
  for (std::size_t k = 0; k < table.pieces.size(); ++k) {
    const curves::RoundedPiece& piece = table.pieces[k];
    pieces += fmt::format("    {{{:.16e}, {:.16e}, {:.16e}, {:.16e}, {}, {}}},\n",
                          k == 0 ? table.min_spin : table.breakpoints[k - 1], piece.centre,
                          piece.scale, piece.bound, first, first + piece.terms.size());
    first += piece.terms.size();
    for (const auto& c : piece.terms)
      terms += fmt::format("    {{{:.16e}, {:.16e}, {:.16e}, {:.16e}}},\n", c[0], c[1], c[2], c[3]);
  }
  return fmt::format(fmt::runtime(header_function), name, pieces, terms, table.pieces.size(),
                     table.max_spin);
}

}  // namespace

std::string format_c_header(const std::vector<Curve>& curves) {
  std::string body;
  std::map<std::string, int> name_counts;
  for (const Curve& curve : curves) {
    if (curve.pieces().empty()) continue;
    std::string stem = format_c_name(curve.label());
    if (const int name_count = ++name_counts[stem]; name_count > 1)
      stem += fmt::format("_{}", name_count);
    body += fmt::format("\n/* {}, for {} <= a <= {}. Its label is {}. */\n",
                        describe(curve.label()), curve.from().to_string(), curve.to().to_string(),
                        to_string(curve.label_status()));
    std::vector<NamedSeries> all_series = list_quantity_series(curve);
    all_series.insert(all_series.begin(),
                      {{"omega", &CurvePiece::omega}, {"A", &CurvePiece::separation}});
    for (const auto& [name, select] : all_series) {
      if (name != "omega") body += "\n";
      body += format_c_function(fmt::format("{}_{}", stem, name),
                                curves::RoundedTable::from_pieces(curve.pieces(), select));
    }
  }
  return fmt::format(fmt::runtime(header_comment), version()) +
         fmt::format("#ifndef KERRBALL_CURVES_{0}\n#define KERRBALL_CURVES_{0}\n{1}{2}\n#endif\n",
                     compute_checksum(body), header_evaluator, body);
}

}  // namespace kerrball
