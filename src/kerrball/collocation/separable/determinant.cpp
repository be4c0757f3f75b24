#include "kerrball/collocation/separable/determinant.hpp"

#include <array>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "kerrball/ball/fast_ball.hpp"

namespace kerrball {
namespace {

template <class Ball>
class LaplaceExpansion {
 public:
  explicit LaplaceExpansion(const Matrix& terms)
      : entries_(terms.rows()), bits_(terms.precision()) {
    for (long k = 0; k < terms.rows(); ++k) {
      for (int t = 0; t < band_terms; ++t) {
        if (!acb_is_zero(terms.entry(k, t))) entries_[k].push_back({Ball(terms.get(k, t)), t});
      }
    }
  }

  Complex operator()(const Complex& s, const Complex& separation) const {
    const Ball one(Complex(1, bits_));
    const Ball z = enclose_as<Ball>(s);
    const Factors factors{one, z, dot<Ball>({{z, z}}, bits_), Ball(separation)};
    Minors minors{};
    minors[0][1] = one;
    Row row;
    std::vector<Product<Ball>> products;
    for (std::size_t start = 0; start < entries_.size(); start += band_width) {
      for (int band_index = 0; band_index < band_width; ++band_index) {
        row[band_index] = evaluate_entry(entries_[start + band_index], factors, products);
      }
      expand_along_row(row, minors);
    }
    return enclose_as<Complex>(minors[0][1]);
  }

 private:
  static constexpr int last = band_width - 1;
  /// A term that is not 0, and the index of its factor.
  using Entry = std::vector<std::pair<Ball, int>>;
  using Factors = std::array<Ball, band_terms>;
  using Row = std::array<Ball, band_width>;
  /// Before a row, [a][b] is the minor M(a, b) of the rows above, on the columns left of the row's
  /// band and the two at its band indices a < b. M(a, 6) = 0.
  using Minors = std::array<std::array<Ball, last>, last - 1>;

  Ball evaluate_entry(const Entry& entry, const Factors& factors,
                      std::vector<Product<Ball>>& products) const {
    products.clear();
    for (const auto& [term, t] : entry) {
      products.push_back(t == 0 ? Product(term, 1) : Product(term, factors[t]));
    }
    return dot(std::span<const Product<Ball>>(products), bits_);
  }

  /// M'(a - 1, b - 1) = e_b M(0, a) - e_a M(0, b) + e_0 M(a, b).
  void expand_along_row(const Row& e, Minors& minors) const {
    const std::array<Ball, last> first = std::move(minors[0]);
    for (int a = 1; a < last; ++a) {
      for (int b = a + 1; b < last; ++b) {
        minors[a - 1][b - 1] =
            dot<Ball>({{e[b], first[a]}, {e[a], first[b], true}, {e[0], minors[a][b]}}, bits_);
      }
      minors[a - 1][last - 1] = dot<Ball>({{e[last], first[a]}}, bits_);
    }
  }

  std::vector<Entry> entries_;
  Precision bits_;
};

}  // namespace

// Beyond FastBall's precisions, rectangles are used. They lose half a bit more than discs for each
// row, which there costs less than the discs' radii would.
BandDeterminant make_band_determinant(const Matrix& terms) {
  return dispatch_fast_ball<Complex>(terms.precision(), [&]<class Ball>(std::type_identity<Ball>) {
    return BandDeterminant(LaplaceExpansion<Ball>(terms));
  });
}

Precision round_band_precision(Precision precision) {
  return dispatch_fast_ball(precision, [&]<class Ball>(std::type_identity<Ball>) -> Precision {
    if constexpr (requires { Ball::bits; }) {
      return Ball::bits;
    } else {
      Precision unit = 64;
      while (8 * unit < precision) unit *= 2;
      return (precision + unit - 1) / unit * unit;
    }
  });
}

}  // namespace kerrball
