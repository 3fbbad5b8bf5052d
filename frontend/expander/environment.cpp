#include "frontend/expander/environment.h"

#include <bit>

namespace pavo::expander {
namespace {

constexpr int kDigitBits = 2;

// The branches to take for a key: the digits of its hash, from the best-mixed end.
class Path {
public:
  explicit Path(Key key) : digits_((key.name + (Word{key.mark} << 32)) * 0x9e3779b97f4a7c15) {}

  std::size_t next() {
    digits_ = std::rotl(digits_, kDigitBits);
    return digits_ & ((1 << kDigitBits) - 1);
  }

private:
  Word digits_;
};

} // namespace

struct Environment::Node {
  Key key;
  const Binding* binding;
  const Node* shadowed = nullptr;
  const Node* children[1 << kDigitBits] = {};
};

const Environment::Node* Environment::findNode(Key key) const {
  Path path(key);
  const Node* node = root_;
  while (node && node->key != key) {
    node = node->children[path.next()];
  }
  return node;
}

const Binding* Environment::find(Key key) const {
  const Node* node = findNode(key);
  return node ? node->binding : nullptr;
}

Environment Environment::with(Key key, const Binding& binding) const {
  Environment result = *this;
  Path path(key);
  const Node** link = &result.root_;
  while (const Node* old = *link) {
    auto* copy = gcNew<Node>(*old);
    *link = copy;
    if (old->key == key) {
      copy->binding = &binding;
      copy->shadowed = old;
      return result;
    }
    link = &copy->children[path.next()];
  }
  *link = gcNew<Node>(key, &binding);
  return result;
}

bool Environment::holds(const Binding& binding) const {
  const Node* node = findNode(binding.key);
  while (node && node->binding != &binding) {
    node = node->shadowed;
  }
  return node != nullptr;
}

GcVector<std::pair<Key, const Binding*>> Environment::entries() const {
  GcVector<std::pair<Key, const Binding*>> found;
  GcVector<const Node*> pending{root_};
  while (!pending.empty()) {
    const Node* node = pending.back();
    pending.pop_back();
    if (node) {
      found.emplace_back(node->key, node->binding);
      pending.insert(pending.end(), std::begin(node->children), std::end(node->children));
    }
  }
  return found;
}

} // namespace pavo::expander
