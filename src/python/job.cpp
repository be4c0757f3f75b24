#include "python/job.hpp"

#include <unistd.h>

#include <chrono>
#include <set>
#include <string_view>
#include <tuple>

#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/interrupt.hpp"
#include "python/gil.hpp"

namespace kerrball::python {
namespace {

std::set<Job*>& get_active_jobs() {
  static std::set<Job*> jobs;
  return jobs;
}

struct FlintCacheCleanup {
  ~FlintCacheCleanup() { flint_cleanup(); }
};

}  // namespace

Job::Job(const CommandDefinition& command, const Value& keywords)
    : invocation_(command), process_id_(getpid()) {
  invocation_.load_keywords(keywords);
  result_ = std::make_unique<std::shared_future<Report>>(
      std::async(std::launch::async, &Job::run_command, this));
  get_active_jobs().insert(this);
}

Job::~Job() {
  join();
  get_active_jobs().erase(this);
}

Report Job::run_command() {
  const FloatEnvironmentGuard float_environment;
  const FlintCacheCleanup cleanup;
  const InterruptScope scope(&is_stopped_);
  Report report = invocation_.run([this](std::string_view stage, double fraction) {
    const std::lock_guard lock(mutex_);
    progress_ = {std::string(stage), fraction};
  });
  // Generated lists compute, so they are run here, without the GIL.
  report.results = report.results.materialize();
  return report;
}

bool Job::wait(double timeout_seconds) const {
  const std::chrono::duration<double> timeout(timeout_seconds);
  std::future_status status = std::future_status::timeout;
  run_without_gil([&] { status = result_->wait_for(timeout); });
  return status == std::future_status::ready;
}

std::pair<std::string, double> Job::get_progress() {
  const std::lock_guard lock(mutex_);
  return progress_;
}

void Job::join() {
  stop();
  if (getpid() != process_id_) std::ignore = result_.release();
  if (result_) result_->wait();
}

void Job::join_all() {
  for (Job* job : get_active_jobs()) job->stop();
  for (Job* job : get_active_jobs()) job->join();
}

}  // namespace kerrball::python
