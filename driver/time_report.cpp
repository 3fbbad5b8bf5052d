#include "driver/time_report.h"

#include <fmt/format.h>

#include <utility>

namespace pavo::driver {

void TimeReport::endPhase(std::string_view name) {
  const Clock::time_point now = Clock::now();
  phases_.push_back({name, now - std::exchange(lastEnd_, now)});
}

std::string TimeReport::format() const {
  const auto line = [](std::string_view name, std::chrono::duration<double, std::milli> time) {
    return fmt::format("{:<14}{:>9.1f} ms\n", name, time.count());
  };
  std::string text;
  for (const Phase& phase : phases_) {
    text += line(phase.name, phase.time);
  }
  return text + line("total", lastEnd_ - start_);
}

} // namespace pavo::driver
