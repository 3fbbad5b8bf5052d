// Plays games of 2048, always taking the move whose board a simple rating likes best.
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <vector>

using Row = std::array<long, 4>;
using Board = std::array<Row, 4>;
enum Direction { Left, Up, Right, Down };
constexpr Board weights{{{15, 14, 13, 12}, {8, 9, 10, 11}, {7, 6, 5, 4}, {0, 1, 2, 3}}};

long slide_row(Row& row) {
  int count = std::remove(row.begin(), row.end(), 0) - row.begin(), out = 0;
  long points = 0;
  for (int i = 0; i < count; i++) {
    long tile = row[i];
    if (i + 1 < count && row[i + 1] == tile) {
      tile += row[++i];
      points += tile;
    }
    row[out++] = tile;
  }
  std::fill(row.begin() + out, row.end(), 0);
  return points;
}

void transpose(Board& board) {
  for (int y = 0; y < 4; y++) {
    for (int x = 0; x < y; x++) {
      std::swap(board[y][x], board[x][y]);
    }
  }
}
void mirror(Board& board) {
  for (Row& row : board) {
    std::ranges::reverse(row);
  }
}

long slide(Board& board, Direction direction) {
  long points = 0;
  if (direction == Left) {
    for (Row& row : board) {
      points += slide_row(row);
    }
  } else if (direction == Right) {
    mirror(board);
    points = slide(board, Left);
    mirror(board);
  } else {
    transpose(board);
    points = slide(board, direction == Up ? Left : Right);
    transpose(board);
  }
  return points;
}

std::vector<std::pair<int, int>> empty_cells(const Board& board) {
  std::vector<std::pair<int, int>> cells;
  for (int y = 0; y < 4; y++) {
    for (int x = 0; x < 4; x++) {
      if (board[y][x] == 0) {
        cells.emplace_back(y, x);
      }
    }
  }
  return cells;
}

struct Option {
  Board board;
  long points;
};

long rate(const Option& option) {
  long rating = option.points * 4 + 64 * empty_cells(option.board).size();
  for (int y = 0; y < 4; y++) {
    for (int x = 0; x < 4; x++) {
      rating += option.board[y][x] * weights[y][x];
    }
  }
  return rating;
}

struct Game {
  long seed, score = 0, moves = 0;
  Board board{};

  void spawn() {
    seed = seed * 48271 % 2147483647;
    auto cells = empty_cells(board);
    auto [y, x] = cells[seed / 10 % cells.size()];
    board[y][x] = seed % 10 == 0 ? 4 : 2;
  }
  bool step() {
    Option best;
    long best_rating = -1;
    for (Direction direction : {Left, Up, Right, Down}) {
      Option option{board, 0};
      option.points = slide(option.board, direction);
      if (option.board == board) {
        continue;
      }
      if (long rating = rate(option); rating > best_rating) {
        best = option, best_rating = rating;
      }
    }
    if (best_rating < 0) {
      return false;
    }
    board = best.board;
    score += best.points;
    spawn();
    return true;
  }
};

int main(int, char** argv) {
  long score = 0, moves = 0;
  std::map<long, long> tops;
  for (long i = 0, n = std::atol(argv[1]); i < n; i++) {
    Game game{43 + i};
    game.spawn();
    game.spawn();
    while (game.step()) {
      game.moves++;
    }
    score += game.score;
    moves += game.moves;
    long top = 0;
    for (const Row& row : game.board) {
      top = std::max(top, std::ranges::max(row));
    }
    tops[top]++;
  }
  auto [best, times] = *tops.rbegin();
  std::printf("game2048 %ld %ld %ld %ld\n", score, moves, best, times);
}
