#include "commands/common/journal.hpp"

#include <sys/inotify.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <filesystem>
#include <thread>

#include <boost/test/unit_test.hpp>

#include "tests/harness/fixtures.hpp"

namespace {
std::atomic<std::uintmax_t> size_at_last_sync = 0;
std::atomic<int> directory_sync_count = 0;
}  // namespace

/// Interposes the C library's fsync, to record what would survive a power failure.
extern "C" int fsync(int descriptor) {
  struct stat file {};
  fstat(descriptor, &file);
  if (S_ISDIR(file.st_mode)) ++directory_sync_count;
  if (S_ISREG(file.st_mode)) size_at_last_sync = file.st_size;
  return static_cast<int>(syscall(SYS_fsync, descriptor));
}

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(journals)

BOOST_AUTO_TEST_CASE(syncs_last_line_without_further_writes) {
  const TemporaryDirectory directory;
  const std::string path = directory.path("journal");
  const auto is_synced = [&] { return size_at_last_sync == std::filesystem::file_size(path); };
  {
    directory_sync_count = 0;
    Journal journal(path, {{"digits", 5}});
    BOOST_TEST(is_synced());
    BOOST_TEST(directory_sync_count == 1);
    journal.append(0, Value::List{"first"});
    for (int i = 0; i < 3000 && !is_synced(); ++i)
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    BOOST_TEST(is_synced());
    journal.append(1, Value::List{"last"});
  }
  BOOST_TEST(is_synced());
}

BOOST_AUTO_TEST_CASE(reads_locked_journal_through_single_descriptor) {
  const TemporaryDirectory directory;
  const std::string path = directory.path("journal");
  Journal(path, {{"digits", 5}}).append(7, Value::List{"row"});
  const int watcher = inotify_init1(IN_NONBLOCK);
  BOOST_REQUIRE(inotify_add_watch(watcher, path.c_str(), IN_CLOSE) >= 0);
  std::array<char, 256> events{};
  {
    Journal journal(path, {{"digits", 5}});
    BOOST_TEST(journal.take_finished().at(7).to_string() == R"(["row"])");
    BOOST_TEST(read(watcher, events.data(), events.size()) == -1);
  }
  BOOST_TEST(read(watcher, events.data(), events.size()) > 0);
  close(watcher);
}

BOOST_AUTO_TEST_CASE(recovers_complete_lines_after_truncation_at_any_byte) {
  const TemporaryDirectory directory;
  const std::string path = directory.path("journal");
  Journal(path, {{"digits", 5}}).append(0, Value::List{"row"});
  const std::string complete_output = read_file(path, 1000);
  for (std::size_t size = 0; size <= complete_output.size(); ++size) {
    write_file(path, complete_output.substr(0, size));
    Journal(path, {{"digits", 5}}).append(1, Value::List{"more"});
    const auto finished = Journal(path, {{"digits", 5}}).take_finished();
    BOOST_TEST(finished.contains(0) == (size + 1 >= complete_output.size()));
    BOOST_TEST(finished.contains(1));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
