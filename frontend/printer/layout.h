// Lays out bracketed text: a group goes on one line if it fits, and else has an item a line.
#pragma once

#include "runtime/memory/heap.h"
#include "runtime/value/value.h"

#include <optional>
#include <string>
#include <vector>

namespace pavo::printer {

class Doc {
public:
  // Implicit, so that a list of items can mix words and groups.
  Doc(std::string word) : open_(std::move(word)), width_(open_.size()) {}
  Doc(const char* word) : Doc(std::string(word)) {}

  // A word that spells `datum`, which something else must keep alive.
  Doc(std::string word, Value datum)
      : open_(std::move(word)), datum_(datum), width_(open_.size()) {}

  // The first `headCount` items stay on the group's first line.
  Doc(std::string open, std::string close, std::size_t headCount)
      : open_(std::move(open)), close_(std::move(close)), headCount_(headCount),
        width_(open_.size() + close_.size()) {}

  // Moves its items, since a copy at each level of a deep tree would take quadratic time.
  template <class... Items>
  Doc& add(Items&&... items) {
    (append(Doc(std::forward<Items>(items))), ...);
    return *this;
  }

  // Its last item is not indented: for a chain that is really a sequence.
  void continueAtSameIndent() { isChain_ = true; }

  std::string render() const;

  // Appends what reading its text would give, even where a datum has no text that can be read.
  void appendForms(GcVector<Value>& forms) const;

private:
  void append(Doc&& item);
  void render(std::string& out, std::size_t indent) const;

  std::string open_;
  std::string close_;
  std::optional<Value> datum_;
  std::vector<Doc> items_;
  std::size_t headCount_ = 0;
  std::size_t width_; // on one line
  bool isChain_ = false;
};

} // namespace pavo::printer
