// The separable solver at 30 digits on two threads: its growth with the grid, a step of a sweep,
// one eigenpair, and the paper's grid beside LAPACK's zgeev on one thread.
#include <dlfcn.h>
#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <complex>
#include <vector>

#include <fmt/format.h>

#include "kerrball/collocation/eigenpair.hpp"
#include "kerrball/collocation/operator.hpp"
#include "kerrball/collocation/spectrum.hpp"

using Double = std::complex<double>;

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" void zgeev_(const char* left, const char* right, const int* n, Double* a, const int* lda,
                       Double* values, Double* vl, const int* ldvl, Double* vr, const int* ldvr,
                       Double* work, const int* lwork, double* rwork, int* info, std::size_t,
                       std::size_t);

namespace {

using namespace kerrball;

CollocationProblem make_problem(Grid grid, const char* a = "0.7") {
  return {{-2, 2, Spin::parse(a)}, Gauge::radial, grid};
}

double measure_seconds(const auto& job) {
  const auto start = std::chrono::steady_clock::now();
  job();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

long get_peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss / 1024;
}

void compare_with_lapack(const MatrixSpectrum& spectrum, Grid grid, double our_seconds) {
  if (void* const set_threads = dlsym(RTLD_DEFAULT, "openblas_set_num_threads")) {
    reinterpret_cast<void (*)(int)>(set_threads)(1);
  }
  const CollocationProblem problem = make_problem(grid);
  const Matrix l = build_collocation_matrix(problem, 128);
  const int n = static_cast<int>(l.rows());
  std::vector<Double> a;
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) a.push_back(l.get(i, j).approx());
  }
  const int work_size = 128 * n;
  std::vector<Double> values(n);
  std::vector<Double> work(work_size);
  std::vector<double> real_work(2 * n);
  int info = 0;
  const double seconds = measure_seconds([&] {
    zgeev_("N", "N", &n, a.data(), &n, values.data(), nullptr, &n, nullptr, &n, work.data(),
           &work_size, real_work.data(), &info, 1, 1);
  });
  const Double unit = omega_from_eigenvalue(Complex(1, 64), problem.sector.a).approx();
  long missed = 0;
  for (const MatrixEigenvalue& value : spectrum.eigenvalues) {
    const Double omega = value.omega().approx();
    const auto is_near = [&](Double s) { return std::abs(unit * s - omega) < 1e-3; };
    if (std::none_of(values.begin(), values.end(), is_near)) ++missed;
  }
  fmt::print(
      "zgeev {}: {:.2f} s (status {}), misses {} of {} by over 1e-3; separable / zgeev = {:.2f}\n",
      grid.to_string(), seconds, info, missed, n, our_seconds / seconds);
}

}  // namespace

int main() {
  const Grid paper{55, 11};
  const Execution execution{2};
  MatrixSpectrum on_paper_grid;
  double paper_seconds = 0;
  for (const Grid grid : {Grid{30, 6}, paper, Grid{110, 22}}) {
    MatrixSpectrum spectrum;
    const double seconds = measure_seconds([&] {
      spectrum = prove_matrix_spectrum(make_problem(grid), 30, Solver::separable, execution);
    });
    fmt::print("{} {}: {} eigenvalues, {:.2f} s, peak {} MB\n", to_string(spectrum.solver),
               grid.to_string(), spectrum.eigenvalues.size(), seconds, get_peak_megabytes());
    if (grid != paper) continue;
    on_paper_grid = spectrum;
    paper_seconds = seconds;
  }
  fmt::print("55x11 at a = 0.71, from a = 0.7: {:.2f} s\n", measure_seconds([&] {
               prove_matrix_spectrum(make_problem(paper, "0.71"), 30, Solver::separable, execution,
                                     &on_paper_grid);
             }));
  fmt::print("one eigenpair at 200x40: {:.2f} s\n", measure_seconds([] {
               prove_matrix_eigenpair(make_problem({200, 40}),
                                      Complex::from_double({0.53, -0.08}, 64),
                                      Complex::from_double({2.9, 0.18}, 64), 30);
             }));
  compare_with_lapack(on_paper_grid, paper, paper_seconds);
}
