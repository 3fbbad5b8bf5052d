// The strongly connected components of a directed graph, by Tarjan's algorithm.
#pragma once

#include <vector>

namespace pavo::flow {

using Edges = std::vector<std::vector<unsigned>>;

// For each node, a number that it shares with the nodes on its cycles, or 0 if it is on none.
std::vector<unsigned> findCycles(const Edges& edges);

// Marks every node that a marked one leads to.
void markReachable(const Edges& edges, std::vector<bool>& marks);

} // namespace pavo::flow
