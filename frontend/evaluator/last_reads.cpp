#include "frontend/evaluator/last_reads.h"

#include <algorithm>

namespace pavo::evaluator {

void LastReads::noteBinding(const core::Variable& variable) {
  History& history = histories_[&variable];
  history.isBound = true;
  history.barrierDepth = barrierDepth_;
}

const bool* LastReads::noteRead(const core::Variable& variable) {
  History& history = histories_[&variable];
  std::erase_if(history.lastReads, [&](Read* earlier) {
    earlier->isLast = std::ranges::any_of(choices_, [&](const Choice& choice) {
      return choice.start <= earlier->number && earlier->number < choice.armStart;
    });
    return !earlier->isLast;
  });
  // Each read looks at all the earlier ones that are still last.
  constexpr std::size_t kMostLastReads = 32;
  Read* read = gcNew<Read>(readCount_++, history.isBound && !history.isPinned &&
                                             history.barrierDepth == barrierDepth_ &&
                                             history.lastReads.size() < kMostLastReads);
  if (read->isLast) {
    history.lastReads.push_back(read);
  }
  return &read->isLast;
}

void LastReads::pin(const core::Variable& variable) {
  History& history = histories_[&variable];
  history.isPinned = true;
  for (Read* read : std::exchange(history.lastReads, {})) {
    read->isLast = false;
  }
}

} // namespace pavo::evaluator
