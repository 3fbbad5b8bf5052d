// The wall-clock time of each phase, for `--time-report`.
#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

namespace pavo::driver {

class TimeReport {
public:
  // Counts the time since the last phase ended as this one's.
  void endPhase(std::string_view name);
  std::string format() const;

private:
  using Clock = std::chrono::steady_clock;

  struct Phase {
    std::string_view name;
    Clock::duration time;
  };

  Clock::time_point start_ = Clock::now();
  Clock::time_point lastEnd_ = start_;
  std::vector<Phase> phases_;
};

} // namespace pavo::driver
