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
  // The same for a pass of the optimiser. All its runs are added up, and listed under the phase
  // that ends next.
  void endPass(std::string_view name);
  std::string format() const;

private:
  using Clock = std::chrono::steady_clock;

  struct Phase {
    std::string name;
    Clock::duration time;
    std::vector<Phase> passes = {};
  };

  Clock::time_point start_ = Clock::now();
  Clock::time_point lastEnd_ = start_;
  Clock::time_point lastPassEnd_ = start_;
  std::vector<Phase> phases_;
  std::vector<Phase> passes_;
};

} // namespace pavo::driver
