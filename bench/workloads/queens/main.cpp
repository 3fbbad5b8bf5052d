#include "../common.h"

#include <set>

namespace {

struct Board {
  long n;
  std::set<long> columns;
  std::set<long> rising;
  std::set<long> falling;

  long solutions(long row) {
    long found = row == n ? 1 : 0;
    for (long column = 0; column < n; ++column) {
      if (columns.contains(column) || rising.contains(row + column) ||
          falling.contains(row - column)) {
        continue;
      }
      const auto inColumns = columns.insert(column).first;
      const auto inRising = rising.insert(row + column).first;
      const auto inFalling = falling.insert(row - column).first;
      found += solutions(row + 1);
      columns.erase(inColumns);
      rising.erase(inRising);
      falling.erase(inFalling);
    }
    return found;
  }
};

} // namespace

int main(int, char** argv) {
  std::printf("%ld\n", Board{size(argv), {}, {}, {}}.solutions(0));
}
