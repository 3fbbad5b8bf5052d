#include "runtime/collections/sorted_shortcuts.h"

#include "runtime/collections/sorted_tree.h"

namespace pavo::sorted::shortcuts {
namespace {

// A branch that gets too small joins a neighbour, and the two leaves at the seam may then merge.
void forgetSeams(Index& index, Value grandparent, Word slot) {
  const Word end = std::min<Word>(slot + 2, grandparent.as<Branch>()->size);
  for (Word sibling = slot - (slot > 0 ? 1 : 0); sibling < end; ++sibling) {
    const Value branch = childOf(grandparent, sibling);
    index.forget(childOf(branch, 0));
    index.forget(childOf(branch, branch.as<Branch>()->size - 1));
  }
}

} // namespace

void addIndex(Value tree) {
  notesOf(tree).pointAt(Shortcut::Index, Index::make(countOf(tree)));
}

[[gnu::flatten]] bool searchForIndex(Value tree, Key key, Word hash, Spot& spot) {
  Index& index = *indexOf(tree);
  ++notesOf(tree).credits;
  index.advance(tree);
  const Value leaf = descend(tree, key, [](Branch&, Word) {});
  const Place place = placeIn(leaf, key);
  spot = {leaf, place.index};
  if (place.found) {
    index.record(hash, spot);
  }
  return place.found;
}

void NoteKeeper::prepareIndex(const Path& path, Int change) {
  Index& table = *index();
  if (!table.suits(countOf(path.node(0)))) {
    kept_.dropShortcut(); // if the credits are there, the next search makes another
    return;
  }
  if (change < 0) {
    table.noteRemoval();
  }
  table.forget(path.tip());

  const Word level = path.depth() - 1;
  const Word slot = path.slot(level);
  const Branch& parent = *path.node(level).as<Branch>();
  const Value left = childOf(path.node(level), slot - (slot > 0 ? 1 : 0));
  const Value right = childOf(path.node(level), slot + (slot + 1 < parent.size ? 1 : 0));
  const Value edited = resized(path.tip(), path.tip().flatCount() + change, 0);
  if (Policy::isSparse(left) || Policy::isSparse(edited) || Policy::isSparse(right)) {
    table.forget(left);
    table.forget(right);
    constexpr Word kMostLeavesLost = 2;
    if (level > 0 && parent.size < Tree::kMinFanOut + kMostLeavesLost) {
      forgetSeams(table, path.node(level - 1), path.slot(level - 1));
    }
  }
}

} // namespace pavo::sorted::shortcuts
