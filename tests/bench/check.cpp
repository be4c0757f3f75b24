// `kerrball check` on a spin sequence of doubles, against one `kerrball mode` run for each row.
// The single runs are sampled: 200 of them, at spins spread over the same range.
// Usage: bench_check PROGRAM [ROWS,ROWS,...]
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <stdexcept>

#include <fmt/format.h>

#include "io/files.hpp"
#include "io/lists.hpp"
#include "kerrball/modes/find.hpp"

namespace {

using namespace kerrball;

struct Cost {
  double wall = 0;
  double cpu = 0;
  double megabytes = 0;
};

Cost run_process(std::vector<std::string> tokens) {
  std::vector<char*> arguments;
  arguments.reserve(tokens.size() + 1);
  for (std::string& token : tokens) arguments.push_back(token.data());
  arguments.push_back(nullptr);
  const auto start = std::chrono::steady_clock::now();
  pid_t child = 0;
  int status = 0;
  rusage usage{};
  if (posix_spawn(&child, arguments[0], nullptr, nullptr, arguments.data(), environ) != 0 ||
      wait4(child, &status, 0, &usage) < 0 || status != 0) {
    throw std::runtime_error(tokens[0] + " " + tokens[1] + " failed: wait status " +
                             std::to_string(status) + ", expected it to start and exit with 0");
  }
  const auto seconds = [](const timeval& t) { return t.tv_sec + 1e-6 * t.tv_usec; };
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
          seconds(usage.ru_utime) + seconds(usage.ru_stime), usage.ru_maxrss / 1024.0};
}

Spin get_row_spin(long row, long rows) { return Spin(Rational(99 * row, 100 * rows)); }

/// s = -2, (2, 2, 0), from a = 0 to 0.99, in blocks so that this process stays small.
std::string format_double_sequence(long rows) {
  constexpr long block = 1000;
  std::string text = "l,m,n,a,re_omega,im_omega\n";
  for (long first = 0; first < rows; first += block) {
    std::vector<Spin> spins;
    for (long i = first; i < std::min(rows, first + block); ++i)
      spins.push_back(get_row_spin(i, rows));
    const std::vector<LocatedMode> located = locate_mode({}, spins);
    for (std::size_t i = 0; i < spins.size(); ++i) {
      const std::complex<double> omega = located[i].guess.value().omega.approx();
      text +=
          fmt::format("2,2,0,{},{},{}\n", spins[i].exact().approx(), omega.real(), omega.imag());
    }
  }
  return text;
}

void run_benchmark(const std::string& program, const std::vector<int>& sizes) {
  constexpr long single_runs = 200;
  Cost single;
  for (long i = 0; i < single_runs; ++i) {
    const Cost cost =
        run_process({program, "mode", "-l", "2", "-m", "2", "-a",
                     get_row_spin(2 * i + 1, 2 * single_runs).to_string(), "-o", "/dev/null"});
    single.wall += cost.wall / single_runs;
    single.cpu += cost.cpu / single_runs;
  }
  fmt::print("one `mode` run: {:.2f} ms, {:.2f} ms of CPU (mean of a sample of {})\n",
             1e3 * single.wall, 1e3 * single.cpu, single_runs);
  fmt::print(
      "The last two columns are ratios to as many single runs; the target is at most 0.333.\n");
  fmt::print("   rows   wall s    CPU s      MB  CPU ms/row   wall    CPU\n");
  const std::string path =
      std::filesystem::temp_directory_path() / fmt::format("bench_check_{}.csv", getpid());
  for (const int rows : sizes) {
    write_file(path, format_double_sequence(rows));
    const Cost cost = run_process({program, "check", path, "--quiet", "-o", "/dev/null"});
    fmt::print("{:7} {:8.2f} {:8.2f} {:7.0f} {:11.2f} {:6.3f} {:6.3f}\n", rows, cost.wall, cost.cpu,
               cost.megabytes, 1e3 * cost.cpu / rows, cost.wall / (rows * single.wall),
               cost.cpu / (rows * single.cpu));
    std::fflush(stdout);
  }
  std::filesystem::remove(path);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2) throw std::runtime_error("usage: bench_check PROGRAM [ROWS,ROWS,...]");
  run_benchmark(argv[1], to_integers(argc > 2 ? argv[2] : "1000,10000,100000"));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
