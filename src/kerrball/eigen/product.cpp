#include "kerrball/eigen/product.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <vector>

#include <fmt/format.h>

#include "kerrball/ball/magnitude.hpp"
#include "kerrball/eigen/fixed.hpp"

namespace kerrball::eigen {
namespace {

/// Beyond this, Arb's products are faster than limb-by-limb ones.
constexpr long max_product_limbs = 96;
/// A task takes this many rows of a, and this many of their columns at a time, to stay in cache.
constexpr long rows_per_task = 16;
constexpr long terms_per_pass = 128;

/// Bounds on a row of a or a column of b.
struct VectorBounds {
  Magnitude sum;      ///< of |Re z| + |Im z| over the entries
  Magnitude largest;  ///< the maximum of |Re z| + |Im z|
  Magnitude radius;   ///< the maximum radius
  long exponent = 0;  ///< the vector is divided by 2^exponent to fit the fixed-point format

  void add_entry(acb_srcptr z) {
    if (acb_is_zero(z)) return;
    const Magnitude size = Magnitude::from_ball(z);
    sum += size;
    largest.update_max(size);
    radius.update_max(Magnitude::from_radius(z));
  }
};

long get_max_exponent(const std::vector<VectorBounds>& vectors) {
  long largest = -Magnitude::exponent_limit;
  for (const VectorBounds& bounds : vectors) largest = std::max(largest, bounds.exponent);
  return largest;
}

/// With a' and b' the rounded midpoints, |sum ab - sum a'b'| <= sum |a - a'||b| + |a'||b - b'|.
/// Rounding moves an entry by less than an ulp, and the kernel adds its own error for each term.
class ProductError {
 public:
  ProductError(const VectorBounds& row, long terms, int limbs)
      : bits_(limbs * limb_bits),
        entry_error_(row.radius + ulps(1, row)),
        rounded_sum_(row.sum + ulps(terms, row)),
        truncation_(ulps(terms * limbs * ulps_per_term_and_limb, row)) {}

  Magnitude bound_entry(const VectorBounds& column) const {
    return entry_error_ * column.sum + rounded_sum_ * (column.radius + ulps(1, column)) +
           ldexp(truncation_, column.exponent);
  }

 private:
  Magnitude ulps(long count, const VectorBounds& bounds) const {
    return ldexp(Magnitude(count), bounds.exponent - bits_);
  }

  long bits_;
  Magnitude entry_error_;
  Magnitude rounded_sum_;
  Magnitude truncation_;
};

Matrix multiply_fixed_point(const Matrix& a, const Matrix& b, const std::vector<VectorBounds>& rows,
                            const std::vector<VectorBounds>& columns, int limbs, bool with_radii,
                            const Engine& engine) {
  const long inner = a.columns();
  FixedMatrix right(inner, b.columns(), limbs);
  engine.for_each(inner, [&](long k) {
    for (long j = 0; j < b.columns(); ++j) right.set(k, j, b.entry(k, j), columns[j].exponent);
  });

  Matrix result(a.rows(), b.columns(), limbs * limb_bits);
  engine.for_each((a.rows() + rows_per_task - 1) / rows_per_task, a.rows(), [&](long task) {
    const long top = task * rows_per_task;
    const long height = std::min(rows_per_task, a.rows() - top);
    FixedMatrix sums(height, b.columns(), limbs);
    std::vector<long> terms(height);
    for (long first = 0; first < inner; first += terms_per_pass) {
      const long last = std::min(first + terms_per_pass, inner) - 1;
      std::vector<RowCombination> left(height, RowCombination(limbs));
      for (long i = 0; i < height; ++i) {
        for (long k = first; k <= last; ++k) {
          left[i].add_term(k, a.entry(top + i, k), rows[top + i].exponent);
        }
        terms[i] += left[i].terms();
      }
      for (long panel = 0; panel < right.panels(); ++panel) {
        for (long i = 0; i < height; ++i) {
          left[i].add_to(sums.pack(panel, i), right, panel, last, *engine.kernel);
        }
      }
    }
    for (long i = 0; i < height; ++i) {
      const ProductError error(rows[top + i], terms[i], limbs);
      for (long j = 0; j < b.columns(); ++j) {
        acb_ptr entry = result.entry(top + i, j);
        sums.get(entry, i, j, rows[top + i].exponent + columns[j].exponent);
        if (with_radii) acb_add_error_mag(entry, error.bound_entry(columns[j]).raw());
      }
    }
  });
  return result;
}

Matrix multiply_matrices(const Matrix& a, const Matrix& b, long tolerance, bool with_radii,
                         const Engine& engine) {
  if (a.columns() != b.rows()) {
    throw std::invalid_argument(
        fmt::format("matrix product: a has {} columns, but b has {} rows", a.columns(), b.rows()));
  }
  // After scaling, a row of a sums to less than 1/2 in modulus and an entry of b is less than 1/2,
  // so every partial sum is less than 1/4, up to rounding.
  std::vector<VectorBounds> rows(a.rows()), columns(b.columns());
  engine.for_each(a.rows(), [&](long i) {
    for (long k = 0; k < a.columns(); ++k) rows[i].add_entry(a.entry(i, k));
    rows[i].exponent = rows[i].sum.exponent() + 1;
  });
  engine.for_each(b.columns(), [&](long j) {
    for (long k = 0; k < b.rows(); ++k) columns[j].add_entry(b.entry(k, j));
    columns[j].exponent = columns[j].largest.exponent() + 1;
  });
  const long row_exponent = get_max_exponent(rows);
  const long column_exponent = get_max_exponent(columns);
  if (std::max(row_exponent, column_exponent) >= Magnitude::exponent_limit) {
    Matrix indeterminate(a.rows(), b.columns(), a.precision());
    acb_mat_indeterminate(indeterminate.raw());
    return indeterminate;
  }

  const long bits = row_exponent + column_exponent - tolerance;
  const unsigned long ulps = a.columns() * (ulps_per_term_and_limb + 1) * (bits_to_limbs(bits) + 1);
  const long limbs = bits_to_limbs(bits + static_cast<long>(std::bit_width(ulps)));
  if (limbs <= max_product_limbs) {
    return multiply_fixed_point(a, b, rows, columns, static_cast<int>(limbs), with_radii, engine);
  }
  Matrix result(a.rows(), b.columns(), limbs * limb_bits);
  engine.for_each(a.rows(), [&](long i) {
    for (long j = 0; j < b.columns(); ++j) {
      acb_ptr entry = result.entry(i, j);
      acb_dot(entry, nullptr, 0, a.entry(i, 0), 1, b.entry(0, j), b.columns(), a.columns(),
              result.precision());
      if (!with_radii) acb_get_mid(entry, entry);
    }
  });
  return result;
}

}  // namespace

Matrix enclose_product(const Matrix& a, const Matrix& b, long tolerance, const Engine& engine) {
  return multiply_matrices(a, b, tolerance, true, engine);
}

Matrix approx_product(const Matrix& a, const Matrix& b, long tolerance, const Engine& engine) {
  return multiply_matrices(a, b, tolerance, false, engine);
}

}  // namespace kerrball::eigen
