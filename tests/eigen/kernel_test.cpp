// Every back end against MPFR, and the choice between them.
#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kerrball/eigen/fixed.hpp"
#include "kerrball/eigen/kernels/dispatch.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/eigen/known_spectrum.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::testing::eigen_tests {
namespace {

using namespace eigen;
constexpr long half_radix = 1L << (limb_bits - 1);

/// A sum of fixed-point numbers and their products, exact in MPFR.
class ExactSum {
 public:
  explicit ExactSum(int limbs) : limbs_(limbs) {
    mpfr_inits2(2 * limbs * limb_bits + 64, sum_, a_, b_, nullptr);
    mpfr_set_zero(sum_, 1);
  }
  ~ExactSum() { mpfr_clears(sum_, a_, b_, nullptr); }
  ExactSum(const ExactSum&) = delete;
  ExactSum& operator=(const ExactSum&) = delete;

  void add(int sign, const double* lane) {
    read(a_, sign, lane, lanes);
    mpfr_add(sum_, sum_, a_, MPFR_RNDN);
  }
  void add_product(int sign, const double* scalar, const double* lane) {
    read(a_, sign, scalar, 1);
    read(b_, 1, lane, lanes);
    mpfr_fma(sum_, a_, b_, sum_, MPFR_RNDN);
  }
  /// Whether the number is well formed and within `ulps` of the sum, which it overwrites.
  bool matches(const double* lane, double ulps) {
    for (int i = 0; i < limbs_; ++i) {
      const double limb = lane[i * lanes];
      if (limb != std::rint(limb) || std::abs(limb) > half_radix) return false;
    }
    add(-1, lane);
    mpfr_mul_2si(sum_, sum_, limbs_ * limb_bits, MPFR_RNDN);
    return std::abs(mpfr_get_d(sum_, MPFR_RNDA)) <= ulps;
  }

 private:
  void read(mpfr_ptr x, int sign, const double* limbs, long stride) const {
    mpfr_set_zero(x, 1);
    for (int i = limbs_ - 1; i >= 0; --i) {
      mpfr_add_si(x, x, sign * static_cast<long>(limbs[i * stride]), MPFR_RNDN);
      mpfr_div_2si(x, x, limb_bits, MPFR_RNDN);
    }
  }

  int limbs_;
  mpfr_t sum_, a_, b_;
};

/// Random limbs, or the ones that maximise the column sums.
enum class Fill { random, highest, lowest };

/// `count` numbers with `width` lanes each, whose first limbs are at most `first`.
std::vector<double> draw_limbs(std::mt19937_64& generator, Fill fill, long count, int limbs,
                               int width, long first) {
  std::vector<double> values(count * limbs * width);
  for (std::size_t k = 0; k < values.size(); ++k) {
    const long max_limb = k / width % limbs == 0 ? first : half_radix;
    const long extreme = fill == Fill::highest ? max_limb : 1 - max_limb;
    values[k] = fill == Fill::random ? draw_integer(generator, -max_limb, max_limb) : extreme;
  }
  return values;
}

void check_products(int limbs, long terms, Fill fill, std::mt19937_64& generator) {
  const long part = limbs * lanes;
  const auto panel = draw_limbs(generator, fill, 2 * terms, limbs, lanes, half_radix);
  const auto start = draw_limbs(generator, fill, 2, limbs, lanes, half_radix / 4);
  auto scalars = draw_limbs(generator, fill == Fill::random ? fill : Fill::highest, 3 * terms,
                            limbs, 1, half_radix / (2 * terms) - 1);
  for (long t = 0; t < terms; ++t) {
    double* re = &scalars[3 * limbs * t];
    for (int i = 0; i < limbs; ++i) re[2 * limbs + i] = re[i] + re[limbs + i];
  }
  std::vector<int> rows(terms);
  std::iota(rows.rbegin(), rows.rend(), 0);

  for (const Kernel* kernel : list_test_kernels()) {
    auto sum = start;
    kernel->add_products(limbs, sum.data(), scalars.data(), rows.data(), terms, panel.data());
    for (int lane = 0; lane < (fill == Fill::random ? lanes : 1); ++lane) {
      ExactSum re(limbs), im(limbs);
      re.add(1, &start[lane]);
      im.add(1, &start[part + lane]);
      for (long t = 0; t < terms; ++t) {
        const double* a = &scalars[3 * limbs * t];
        const double* c = &panel[2 * part * rows[t] + lane];
        re.add_product(1, a, c);
        re.add_product(-1, a + limbs, c + part);
        im.add_product(1, a, c + part);
        im.add_product(1, a + limbs, c);
      }
      const double ulps = ulps_per_term_and_limb * limbs * terms;
      BOOST_CHECK_MESSAGE(re.matches(&sum[lane], ulps) && im.matches(&sum[part + lane], ulps),
                          kernel->name << ", " << limbs << " limbs, " << terms << " terms");
    }
  }
}

void check_rotation(int limbs, bool conjugate, std::mt19937_64& generator) {
  const long part = limbs * lanes;
  const auto before = draw_limbs(generator, Fill::random, 4, limbs, lanes, half_radix / 4);
  auto rotation = draw_limbs(generator, Fill::random, 5, limbs, 1, 2 * half_radix);
  const double *c = rotation.data(), *re_s = c + limbs, *im_s = c + 3 * limbs;
  for (int i = 0; i < limbs; ++i) {
    rotation[2 * limbs + i] = -re_s[i];
    rotation[4 * limbs + i] = -im_s[i];
  }
  const int row = 0;
  const int sign = conjugate ? -1 : 1;
  for (const Kernel* kernel : list_test_kernels()) {
    auto after = before;
    kernel->rotate(limbs, after.data(), rotation.data(), &row, 1, conjugate);
    for (int lane = 0; lane < lanes; ++lane) {
      // The pack at `own` becomes c own + (re_sign Re s + i Im s) other.
      const auto matches = [&](long own, long other, int re_sign) {
        ExactSum re(limbs), im(limbs);
        re.add_product(1, c, &before[own]);
        re.add_product(re_sign, re_s, &before[other]);
        re.add_product(-sign, im_s, &before[other + part]);
        im.add_product(1, c, &before[own + part]);
        im.add_product(re_sign, re_s, &before[other + part]);
        im.add_product(sign, im_s, &before[other]);
        return re.matches(&after[own], 9 * limbs) && im.matches(&after[own + part], 9 * limbs);
      };
      BOOST_CHECK_MESSAGE(matches(lane, 2 * part + lane, 1) && matches(2 * part + lane, lane, -1),
                          kernel->name << ", " << limbs << " limbs");
    }
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(kernels)

BOOST_AUTO_TEST_CASE(kernel_products_match_mpfr) {
  auto generator = make_seeded_generator();
  for (const Kernel* kernel : list_test_kernels()) BOOST_TEST_MESSAGE("back end " << kernel->name);
  for (int limbs = 1; limbs <= max_unrolled_limbs + 2; ++limbs) {
    for (int round = 0; round < select_by_effort(1, 40 / limbs, 100); ++round) {
      check_products(limbs, 1, Fill::random, generator);
      check_products(limbs, draw_integer(generator, 2, 9), Fill::random, generator);
    }
  }
}

BOOST_AUTO_TEST_CASE(kernel_columns_do_not_overflow_at_capacity) {
  auto generator = make_seeded_generator();
  for (const int limbs : {1, 2, 8, 16, select_by_effort(32, max_limbs, max_limbs)}) {
    for (const Fill fill : {Fill::highest, Fill::lowest}) {
      check_products(limbs, column_capacity / limbs, fill, generator);
    }
  }
  check_products(4, column_capacity / 4, Fill::random, generator);
}

BOOST_AUTO_TEST_CASE(kernel_rotations_match_mpfr) {
  auto generator = make_seeded_generator();
  for (int limbs = 1; limbs <= max_unrolled_limbs + 2; ++limbs) {
    for (const bool conjugate : {false, true}) check_rotation(limbs, conjugate, generator);
  }
}

BOOST_AUTO_TEST_CASE(kernels_transpose_tiles) {
  auto generator = make_seeded_generator();
  FixedMatrix tile(lanes, lanes, 3), flipped(lanes, lanes, 3);
  for (int k = 0; k < lanes * lanes; ++k) {
    tile.set(k / lanes, k % lanes, draw_dyadic(generator, 150).raw(), 2);
  }
  for (const Kernel* kernel : list_test_kernels()) {
    std::fill_n(flipped.pack(0, 0), lanes * flipped.pack_size(), 0.0);
    kernel->transpose(3, flipped.pack(0, 0), tile.pack(0, 0));
    for (int k = 0; k < lanes * lanes; ++k) {
      BOOST_CHECK(flipped.get(k % lanes, k / lanes).contains(tile.get(k / lanes, k % lanes)));
    }
  }
}

BOOST_AUTO_TEST_CASE(conversion_rounds_to_half_an_ulp) {
  auto generator = make_seeded_generator();
  for (int round = 0; round < select_by_effort(200, 3000, 100000); ++round) {
    const int limbs = static_cast<int>(draw_integer(generator, 1, 9));
    const long exponent = draw_integer(generator, -300, 300);
    const long smaller = round % 2 == 0 ? 2 : draw_integer(generator, 2, limbs * limb_bits + 5);
    const Complex z =
        ldexp(draw_dyadic(generator, draw_integer(generator, 1, 600)), exponent - smaller);
    FixedMatrix fixed(1, 1, limbs);
    fixed.set(0, 0, z.raw(), exponent);
    const Complex back = ldexp(fixed.get(0, 0), exponent) - z;
    const Real half_ulp = ldexp(Real(1, 64), exponent - limbs * limb_bits - 1);
    BOOST_CHECK(is_certainly_at_most(abs(back.real()), half_ulp));
    BOOST_CHECK(is_certainly_at_most(abs(back.imag()), half_ulp));
  }
  FixedMatrix fixed(1, 1, 2);
  CHECK_THROWS_WITH(fixed.set(0, 0, make_dyadic(2).raw()), std::logic_error,
                    "fixed-point overflow");
}

BOOST_AUTO_TEST_CASE(dispatcher_skips_faulty_back_end) {
  for (const Kernel* kernel : list_test_kernels()) BOOST_CHECK(agrees_with_portable(*kernel));

  Kernel faulty = portable_kernel;
  faulty.name = "faulty";
  faulty.add_products = [](int limbs, double* sum, const double* scalars, const int* rows,
                           long terms, const double* panel) {
    portable_kernel.add_products(limbs, sum, scalars, rows, terms, panel);
    if (limbs == 7) sum[(limbs - 1) * lanes + 5] += 1000;
  };
  const std::vector<const Kernel*> kernels{&faulty, &portable_kernel};
  BOOST_CHECK(&choose_kernel(kernels, "") == &portable_kernel);
  CHECK_THROWS_WITH(choose_kernel(kernels, "faulty"), BadInput, "'faulty' is not a back end");
  CHECK_THROWS_WITH(choose_kernel(kernels, "sse"), BadInput, "'sse' is not a back end");
  BOOST_CHECK(&choose_kernel(list_supported_kernels(), "portable") == &portable_kernel);
  BOOST_CHECK(&choose_kernel(list_supported_kernels(), "") == list_supported_kernels().front());
}

BOOST_AUTO_TEST_CASE(the_environment_chooses_the_back_end) {
  const ProcessResult forced = run_shell("KERRBALL_KERNEL=portable \"$KERRBALL\" --version");
  BOOST_CHECK_NE(forced.out.find("portable"), std::string::npos);
  const ProcessResult unknown = run_shell("KERRBALL_KERNEL=sse \"$KERRBALL\" --version");
  BOOST_CHECK_EQUAL(unknown.exit_code, 2);
  BOOST_CHECK_NE(unknown.err.find("KERRBALL_KERNEL"), std::string::npos);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::eigen_tests
