// The dense eigensolver beside Arb's acb_mat_approx_eig_qr, with eigenvectors, on one matrix.
//
//   bench_qr [N1 N2 [BITS [THREADS [no-arb]]]]      default: 30 5 512 2
//
// The matrix is the balanced collocation matrix of s = -2, m = 2, a = 0.7, with 2 N1 N2 rows.
#include <algorithm>
#include <chrono>
#include <ctime>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/collocation/operator.hpp"
#include "kerrball/eigen/balance.hpp"
#include "kerrball/eigen/certifier.hpp"
#include "kerrball/eigen/eigenvalues.hpp"
#include "kerrball/eigen/gershgorin.hpp"
#include "kerrball/eigen/norm.hpp"
#include "kerrball/eigen/product.hpp"
#include "kerrball/eigen/refine.hpp"
#include "kerrball/support/errors.hpp"

namespace {

using namespace kerrball;
using namespace kerrball::eigen;

struct Seconds {
  double wall, cpu;
};

Seconds measure_seconds(const auto& work) {
  const auto wall = std::chrono::steady_clock::now();
  const std::clock_t cpu = std::clock();
  work();
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - wall).count(),
          static_cast<double>(std::clock() - cpu) / CLOCKS_PER_SEC};
}

/// log2 of the largest |A x - z x| / (|A| |x|).
long compute_residual_bits(const Matrix& a, const ApproxEigensystem& guess, Precision bits) {
  const Matrix ax = enclose_product(a, guess.right, -2 * bits, Engine{});
  long max_bits = -Magnitude::exponent_limit;
  for (long j = 0; j < a.rows(); ++j) {
    Magnitude residual, size;
    for (long i = 0; i < a.rows(); ++i) {
      const Complex x = guess.right.get(i, j).at(2 * bits);
      residual.update_max(Magnitude::from_ball((ax.get(i, j) - x * guess.values[j]).raw()));
      size.update_max(Magnitude::from_ball(x.raw()));
    }
    max_bits = std::max(max_bits, residual.exponent() - size.exponent());
  }
  return max_bits - infinity_norm(a).exponent();
}

/// log2 of the largest distance from a true eigenvalue to the nearest guess.
long compute_error_bits(const std::vector<MatrixEnclosure>& reference_values,
                        const std::vector<Complex>& values) {
  long max_bits = -Magnitude::exponent_limit;
  for (const MatrixEnclosure& z : reference_values) {
    long nearest = Magnitude::exponent_limit;
    for (const Complex& value : values) {
      nearest = std::min(nearest, Magnitude::from_ball((z.ball() - value).raw()).exponent());
    }
    max_bits = std::max(max_bits, nearest);
  }
  return max_bits;
}

ApproxEigensystem solve_with_arb(const Matrix& a, Precision bits) {
  const long n = a.rows();
  ApproxEigensystem guess{{}, Matrix(n, n, bits), {}};
  Matrix values(1, n, bits);
  acb_mat_approx_eig_qr(values.entry(0, 0), nullptr, guess.right.raw(), a.raw(), nullptr, 0, bits);
  for (long j = 0; j < n; ++j) guess.values.push_back(values.get(0, j).midpoint());
  acb_mat_get_mid(guess.right.raw(), guess.right.raw());
  return guess;
}

ApproxEigensystem solve_with_kernels(const Matrix& a, long target_bits, const Engine& engine) {
  ApproxEigensystem guess = approx_eigensystem(a, choose_initial_schur_limbs(a.rows()), engine);
  while (guess.error > target_bits) {
    if (!refine_eigensystem(guess, Residuals(a, guess, target_bits, engine), engine)) {
      throw Unproved("the first precision is too low for this grid: " + std::to_string(a.rows()) +
                     " rows, target_bits = " + std::to_string(target_bits));
    }
  }
  return guess;
}

void compare_solvers(Grid grid, Precision bits, int threads, bool with_arb) {
  const CollocationProblem problem{{-2, 2, Spin::parse("0.7")}, Gauge::radial, grid};
  Certifier balanced([&](Precision p) { return build_collocation_matrix(problem, p); }, {});
  balanced.assemble(bits);
  balanced.rescale(approx_balancing(balanced.matrix()));
  Matrix a = balanced.matrix();
  acb_mat_get_mid(a.raw(), a.raw());
  const MatrixSource source = [&](Precision) { return a; };
  const long target_bits = infinity_norm(a).exponent() - bits;
  const long digits = -target_bits * 3 / 10;
  const auto reference_values = certified_eigenvalues(source, digits + 30);
  fmt::print("{} rows, {} bits, {} threads. Seconds are wall (CPU); errors are log2.\n", a.rows(),
             bits, threads);

  const auto print_result = [&](const char* name, Seconds time, const ApproxEigensystem& guess) {
    fmt::print("{:9}{:8.2f} ({:.2f}) s   residual {}   eigenvalue error {}\n", name, time.wall,
               time.cpu, compute_residual_bits(a, guess, bits),
               compute_error_bits(reference_values, guess.values));
  };
  ApproxEigensystem guess;
  Seconds arb{};
  if (with_arb) {
    arb = measure_seconds([&] { guess = solve_with_arb(a, bits); });
    print_result("Arb", arb, guess);
    std::fflush(stdout);
  }
  for (const Kernel* kernel : list_supported_kernels()) {
    const Engine engine{{threads}, kernel};
    const Seconds time =
        measure_seconds([&] { guess = solve_with_kernels(a, target_bits, engine); });
    print_result(kernel->name, time, guess);
    if (with_arb) {
      fmt::print("    faster than Arb: {:.1f} ({:.1f}) times\n", arb.wall / time.wall,
                 arb.cpu / time.cpu);
    }
    const Seconds proof = measure_seconds([&] {
      GershgorinProof::enclose(Residuals(a, guess, target_bits, engine), engine).value();
    });
    fmt::print("    certificate of that guess: {:.2f} ({:.2f}) s\n", proof.wall, proof.cpu);
    const Seconds total = measure_seconds([&] { certified_eigenvalues(source, digits, engine); });
    fmt::print("    from the matrix to {} proved digits: {:.2f} ({:.2f}) s\n", digits, total.wall,
               total.cpu);
    std::fflush(stdout);
  }
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const auto parse_argument = [&](int i, int fallback) {
      return i < argc ? std::stoi(argv[i]) : fallback;
    };
    compare_solvers({parse_argument(1, 30), parse_argument(2, 5)}, parse_argument(3, 512),
                    parse_argument(4, 2), argc <= 5);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "bench_qr: %s\n", error.what());
    return 1;
  }
}
