#include "codegen/flow/components.h"

#include <algorithm>

namespace pavo::flow {
namespace {

class CycleFinder {
public:
  explicit CycleFinder(const Edges& edges)
      : edges_(edges), cycles_(edges.size()), lowest_(edges.size(), kUnvisited) {}

  std::vector<unsigned> run() {
    for (unsigned node = 0; node < edges_.size(); ++node) {
      if (lowest_[node] == kUnvisited) {
        visit(node);
      }
    }
    return std::move(cycles_);
  }

private:
  static constexpr unsigned kUnvisited = 0;
  static constexpr unsigned kFinished = ~0U;

  void visit(unsigned node) {
    stack_.push_back(node);
    const auto depth = static_cast<unsigned>(stack_.size());
    lowest_[node] = depth;
    bool isOwnSuccessor = false;
    for (const unsigned next : edges_[node]) {
      if (lowest_[next] == kUnvisited) {
        visit(next);
      }
      lowest_[node] = std::min(lowest_[node], lowest_[next]);
      isOwnSuccessor |= next == node;
    }
    if (lowest_[node] != depth) {
      return;
    }
    const bool isCycle = isOwnSuccessor || stack_.size() > depth;
    for (; stack_.size() >= depth; stack_.pop_back()) {
      cycles_[stack_.back()] = isCycle ? node + 1 : 0;
      lowest_[stack_.back()] = kFinished;
    }
  }

  const Edges& edges_;
  std::vector<unsigned> cycles_;
  std::vector<unsigned> lowest_;
  std::vector<unsigned> stack_;
};

} // namespace

std::vector<unsigned> findCycles(const Edges& edges) {
  return CycleFinder(edges).run();
}

void markReachable(const Edges& edges, std::vector<bool>& marks) {
  std::vector<unsigned> pending;
  for (unsigned node = 0; node < edges.size(); ++node) {
    if (marks[node]) {
      pending.push_back(node);
    }
  }
  while (!pending.empty()) {
    const unsigned node = pending.back();
    pending.pop_back();
    for (const unsigned next : edges[node]) {
      if (!marks[next]) {
        marks[next] = true;
        pending.push_back(next);
      }
    }
  }
}

} // namespace pavo::flow
