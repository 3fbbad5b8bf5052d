// What the root of a tree notes down to make later operations faster. Notes are never needed: an
// operation that cannot keep them true drops them, and a copy of the root starts with none.
#pragma once

#include "runtime/value/value.h"

namespace pavo {

class Notes {
public:
  // What the notes point at.
  enum class Shortcut : std::uint8_t {
    None,
    FlatCopy, // of an array or bytes: the buffer that is about to replace the tree (flatten.h)
    Bookmark, // of a set or map: where the last search ended (sorted_shortcuts.h)
    Index,    // of a set or map: a hash table of its keys (sorted_index.h)
    ReadOnly, // nothing: the tree is a compiled program's constant, and cannot take notes
  };

  // The operations that a flat copy or an index would have sped up. They pay for making it.
  Int credits = 0;

  bool has(Shortcut shortcut) const { return (word_ & kShortcutMask) == Word(shortcut); }
  bool isEmpty() const { return credits == 0 && word_ == 0; }
  void dropShortcut() { word_ = 0; }

  // Null unless the notes have that shortcut.
  template <class T>
  T* target(Shortcut shortcut) const {
    return has(shortcut) ? reinterpret_cast<T*>(word_ & ~kShortcutMask) : nullptr;
  }
  // `target` is aligned to a word, so the collector still sees a pointer into it.
  void pointAt(Shortcut shortcut, const void* target) {
    word_ = reinterpret_cast<Word>(target) | Word(shortcut);
  }

  // A bookmark is a number, whose highest bits are lost. It is *warm* if it lies by the last one.
  void setBookmark(Word bookmark, bool isWarm = false) {
    word_ = (2 * bookmark + Word{isWarm}) << kShortcutBits | Word(Shortcut::Bookmark);
  }
  Word bookmark() const { return word_ >> (kShortcutBits + 1); }
  bool hasWarmBookmark() const {
    return (word_ & (2 * kShortcutMask + 1)) ==
           (Word{1} << kShortcutBits | Word(Shortcut::Bookmark));
  }

private:
  static constexpr int kShortcutBits = 3;
  static constexpr Word kShortcutMask = (1 << kShortcutBits) - 1;

  Word word_ = 0;
};

} // namespace pavo
