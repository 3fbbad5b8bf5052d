#include "frontend/evaluator/activations.h"

namespace pavo::evaluator {

// The old entries stay whole until the new ones are, as the stack may overflow in between.
void Activations::grow() {
  constexpr std::size_t kLeastEntries = 8;
  GcVector<Entry> grown(std::max(kLeastEntries, 2 * entries_.size()));
  std::ranges::copy(entries_, grown.begin());
  entries_.swap(grown);
}

void Activations::list(CallList& calls, const Sources& sources) const {
  // Finding a line and a column takes too long to do for each call of a deep recursion.
  std::array<std::pair<OriginId, Place>, 251> knownPlaces{};
  const Routine* callee = &kToplevelRoutine;
  for (Index index = top_; index != 0; index = entries_[index].caller) {
    const auto& [routine, site, caller] = entries_[index];
    auto& [knownSite, place] = knownPlaces[site % knownPlaces.size()];
    if (std::exchange(knownSite, site) != site) {
      place = sources.placeOf(site);
    }
    const bool hasStartedLoop = callee->isLoop && site == callee->origin && routine != callee;
    if (place.file != nullptr && !hasStartedLoop) {
      calls.add({routine->title, place.fileName(), place.line, place.column});
    }
    callee = routine;
  }
}

} // namespace pavo::evaluator
