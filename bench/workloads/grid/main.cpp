#include "../common.h"

#include <vector>

using Grid = std::vector<std::vector<long>>;
constexpr std::size_t kWidth = 200;

static void relax(Grid& grid) {
  for (std::size_t y = 1; y + 1 < grid.size(); ++y) {
    for (std::size_t x = 1; x + 1 < kWidth; ++x) {
      grid[y][x] = (grid[y - 1][x] + grid[y + 1][x] + grid[y][x + 1] + grid[y][x - 1]) / 4;
    }
  }
}

int main(int, char** argv) {
  Grid grid(size(argv), std::vector<long>(kWidth));
  for (long y = 0; y < size(argv); ++y) {
    grid[y][0] = 1000000 * (y % 7);
  }
  for (int step = 0; step < 1000; ++step) {
    relax(grid);
  }
  long total = 0;
  for (const auto& row : grid) {
    for (const long heat : row) {
      total += heat;
    }
  }
  std::printf("%ld\n", total);
}
