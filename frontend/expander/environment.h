// The bindings in scope at one place. It is persistent, so that a quote can keep its own for free:
// a digital search tree on the key's hash, where an insertion copies one path of O(log n) nodes.
#pragma once

#include "frontend/expander/binding.h"

namespace pavo::expander {

class Environment {
public:
  const Binding* find(Key key) const;

  [[nodiscard]] Environment with(Key key, const Binding& binding) const;

  // Whether `binding` is in scope under its own key, even if it is shadowed.
  bool holds(const Binding& binding) const;

  // Those that are not shadowed, in no particular order.
  GcVector<std::pair<Key, const Binding*>> entries() const;

private:
  struct Node;

  const Node* findNode(Key key) const;

  const Node* root_ = nullptr;
};

} // namespace pavo::expander
