// Shortest paths on a weighted grid, with cells as hash keys and a binary heap.
#include <compare>
#include <cstdio>
#include <cstdlib>
#include <queue>
#include <unordered_map>
#include <vector>

struct Point {
  int x, y;
  auto operator<=>(const Point&) const = default;
};
struct PointHash {
  size_t operator()(Point p) const { return size_t(p.x) * 1000003 + p.y; }
};
using Grid = std::unordered_map<Point, long, PointHash>;

Grid make_grid(int n) {
  Grid grid;
  long seed = 42;
  for (int x = 0; x < n; x++) {
    for (int y = 0; y < n; y++) {
      seed = seed * 48271 % 2147483647;
      if (x == 0 || seed % 10 != 0) {
        grid[{x, y}] = 1 + seed / 10 % 9;
      }
    }
  }
  return grid;
}

Grid dijkstra(const Grid& grid, Point start) {
  static constexpr Point directions[] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
  using Entry = std::pair<long, Point>;
  Grid dist{{start, 0}};
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  queue.push({0, start});
  while (!queue.empty()) {
    auto [d, p] = queue.top();
    queue.pop();
    if (d != dist.at(p)) {
      continue;
    }
    for (auto [dx, dy] : directions) {
      Point q{p.x + dx, p.y + dy};
      auto cell = grid.find(q);
      if (cell == grid.end()) {
        continue;
      }
      long candidate = d + cell->second;
      auto [known, fresh] = dist.try_emplace(q, candidate);
      if (fresh || candidate < known->second) {
        known->second = candidate;
        queue.push({candidate, q});
      }
    }
  }
  return dist;
}

int main(int, char** argv) {
  Grid dist = dijkstra(make_grid(std::atoi(argv[1])), {0, 0});
  long total = 0;
  for (auto& [p, d] : dist) {
    total += d;
  }
  std::printf("dijkstra %zu %ld\n", dist.size(), total);
}
