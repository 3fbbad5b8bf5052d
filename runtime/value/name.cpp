// The table of names: open addressing, at most half full. A program's own names enter it only when
// a name is first looked up, which many programs never do.
#include "runtime/value/name.h"

#include <algorithm>
#include <functional>
#include <new>
#include <utility>

namespace pavo {
namespace {

const Name* makeName(std::string_view text) {
  Word prefix = 0;
  for (std::size_t i = 0; i < sizeof prefix; ++i) {
    prefix = prefix << 8 | (i < text.size() ? static_cast<unsigned char>(text[i]) : 0);
  }
  auto* name = new (::operator new(sizeof(Name) + text.size())) Name{prefix, text.size()};
  std::ranges::copy(text, reinterpret_cast<char*>(name + 1));
  return name;
}

class NameTable {
public:
  void adopt(std::span<const Name* const> names) { waiting_ = names; }

  const Name* intern(std::string_view text) {
    for (const Name* name : std::exchange(waiting_, {})) {
      claim(name->text()) = name;
    }
    const Name*& slot = claim(text);
    if (slot == nullptr) {
      slot = makeName(text);
    }
    return slot;
  }

private:
  // The slot that holds `text`, or an empty one that the caller must fill.
  const Name*& claim(std::string_view text) {
    if (2 * count_ >= slots_.size()) {
      grow();
    }
    const Name*& slot = probe(text);
    count_ += slot == nullptr;
    return slot;
  }

  const Name*& probe(std::string_view text) {
    for (std::size_t i = std::hash<std::string_view>{}(text);; ++i) {
      const Name*& slot = slots_[i & (slots_.size() - 1)];
      if (slot == nullptr || slot->text() == text) {
        return slot;
      }
    }
  }

  void grow() {
    const std::size_t size = std::max<std::size_t>(256, 2 * slots_.size());
    const std::span<const Name*> old = std::exchange(slots_, {new const Name*[size](), size});
    for (const Name* name : old) {
      if (name != nullptr) {
        probe(name->text()) = name;
      }
    }
    delete[] old.data();
  }

  std::span<const Name*> slots_; // not a vector, which would need a destructor at exit
  std::size_t count_ = 0;
  std::span<const Name* const> waiting_;
};

constinit NameTable table;

} // namespace

const Name* intern(std::string_view text) {
  return table.intern(text);
}

void adoptNames(std::span<const Name* const> names) {
  table.adopt(names);
}

} // namespace pavo
