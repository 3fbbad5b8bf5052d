#include "../common.h"

#include <memory>

namespace {

struct Tree {
  std::unique_ptr<Tree> left;
  std::unique_ptr<Tree> right;
};

std::unique_ptr<Tree> make(long depth) {
  auto tree = std::make_unique<Tree>();
  if (depth > 0) {
    tree->left = make(depth - 1);
    tree->right = make(depth - 1);
  }
  return tree;
}

long count(const Tree& tree) {
  return tree.left ? 1 + count(*tree.left) + count(*tree.right) : 1;
}

} // namespace

int main(int, char** argv) {
  const auto longLived = make(18);
  long total = 0;
  for (long i = 0; i < size(argv); ++i) {
    total += count(*make(4 + i % 13));
  }
  std::printf("%ld\n", total + count(*longLived));
}
