#include "kerrball/eigen/balance.hpp"

#include <cstdlib>
#include <vector>

#include "kerrball/ball/magnitude.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::eigen {

// Osborne's iteration. The diagonal counts in both norms, which stops it from scaling a nearly
// triangular matrix indefinitely.
std::vector<long> approx_balancing(const Matrix& a) {
  constexpr int max_passes = 64;
  const long n = a.rows();
  struct Entry {
    long index;
    Magnitude size;
  };
  std::vector<std::vector<Entry>> rows(n), columns(n);
  for (long i = 0; i < n; ++i) {
    for (long j = 0; j < n; ++j) {
      const Magnitude size = Magnitude::from_ball(a.entry(i, j));
      if (size.is_zero()) continue;
      rows[i].push_back({j, size});
      columns[j].push_back({i, size});
    }
  }

  std::vector<long> d(n);
  bool changed = true;
  for (int pass = 0; changed && pass < max_passes; ++pass) {
    check_interrupt();
    changed = false;
    for (long i = 0; i < n; ++i) {
      Magnitude row, column;
      for (const Entry& entry : rows[i]) row += ldexp(entry.size, d[entry.index] - d[i]);
      for (const Entry& entry : columns[i]) column += ldexp(entry.size, d[i] - d[entry.index]);
      if (row.is_zero() || column.is_zero()) continue;
      const long step = (row.exponent() - column.exponent()) / 2;
      d[i] += step;
      changed = changed || step != 0;
    }
  }
  return d;
}

}  // namespace kerrball::eigen
