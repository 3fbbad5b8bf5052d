#include "driver/time_report.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace pavo::driver {

void TimeReport::endPhase(std::string_view name) {
  const Clock::time_point now = Clock::now();
  phases_.push_back(
      {std::string(name), now - std::exchange(lastEnd_, now), std::exchange(passes_, {})});
  lastPassEnd_ = now;
}

void TimeReport::endPass(std::string_view name) {
  const Clock::time_point now = Clock::now();
  const auto known = std::ranges::find(passes_, name, &Phase::name);
  Phase& pass =
      known != passes_.end() ? *known : passes_.emplace_back(Phase{std::string(name), {}});
  pass.time += now - std::exchange(lastPassEnd_, now);
}

std::string TimeReport::format() const {
  const auto line = [](std::string_view name, std::chrono::duration<double, std::milli> time) {
    return fmt::format("{:<20}{:>9.1f} ms\n", name, time.count());
  };
  std::string text;
  for (const Phase& phase : phases_) {
    text += line(phase.name, phase.time);
    for (const Phase& pass : phase.passes) {
      text += line(fmt::format("  {}", pass.name), pass.time);
    }
  }
  return text + line("total", lastEnd_ - start_);
}

} // namespace pavo::driver
