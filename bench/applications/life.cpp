// The game of life on a set of cells, with a census of the clusters every so often.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <vector>

constexpr int soup_size = 96, census_interval = 20;

struct Cell {
  int x, y;
  auto operator<=>(const Cell&) const = default;
};
struct Hash {
  size_t operator()(Cell c) const { return size_t(c.x) * 1000003 + c.y; }
};
using Cells = std::unordered_set<Cell, Hash>;
using Census = std::map<std::vector<Cell>, long>;

constexpr Cell offsets[] = {{-1, -1}, {0, -1}, {1, -1}, {-1, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}};

struct World {
  Cells cells;
  long generation = 0, births = 0;
  size_t peak = 0;

  void step() {
    std::unordered_map<Cell, int, Hash> counts;
    for (auto [x, y] : cells) {
      for (auto [dx, dy] : offsets) {
        counts[{x + dx, y + dy}]++;
      }
    }
    Cells next;
    for (auto [place, n] : counts) {
      if (n == 3 || (n == 2 && cells.contains(place))) {
        next.insert(place);
        births += !cells.contains(place);
      }
    }
    cells = std::move(next);
    generation++;
    peak = std::max(peak, cells.size());
  }
};

std::vector<Cell> take_cluster(Cells& cells) {
  std::vector<Cell> cluster, pending{*cells.begin()};
  cells.erase(cells.begin());
  while (!pending.empty()) {
    Cell place = pending.back();
    pending.pop_back();
    cluster.push_back(place);
    for (auto [dx, dy] : offsets) {
      if (Cell next{place.x + dx, place.y + dy}; cells.erase(next)) {
        pending.push_back(next);
      }
    }
  }
  return cluster;
}

void add_census(Census& census, Cells cells) {
  while (!cells.empty()) {
    std::vector<Cell> cluster = take_cluster(cells);
    Cell corner = cluster[0];
    for (auto [x, y] : cluster) {
      corner = {std::min(corner.x, x), std::min(corner.y, y)};
    }
    for (Cell& cell : cluster) {
      cell = {cell.x - corner.x, cell.y - corner.y};
    }
    std::sort(cluster.begin(), cluster.end());
    census[cluster]++;
  }
}

int main(int, char** argv) {
  World world;
  long seed = 5;
  for (int x = 0; x < soup_size; x++) {
    for (int y = 0; y < soup_size; y++) {
      seed = seed * 48271 % 2147483647;
      if (seed % 100 < 35) {
        world.cells.insert({x, y});
      }
    }
  }
  Census census;
  for (long i = 0, n = std::atol(argv[1]); i < n; i++) {
    world.step();
    if (world.generation % census_interval == 0) {
      add_census(census, world.cells);
    }
  }
  long commonest = 0;
  for (auto& [shape, count] : census) {
    commonest = std::max(commonest, count);
  }
  std::printf("life %zu %ld %zu %zu %ld\n", world.cells.size(), world.births, world.peak,
              census.size(), commonest);
}
