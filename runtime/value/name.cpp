// Two tables of names, by open addressing and at most half full: the lasting names, and those that
// the collector may free. A program's own names enter only when a name is first looked up, which
// many programs never do.
#include "runtime/value/name.h"

#include "runtime/memory/heap.h"
#include "runtime/memory/weak.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <new>
#include <utility>

namespace pavo {
namespace {

// Takes the place of a name that was freed, so that searches go on past it. No text is this long.
constexpr Name kFreedName{0, ~Word{0}};

class NameTable {
public:
  explicit constexpr NameTable(NameLifetime lifetime) : lifetime_(lifetime) {}

  const Name* find(std::string_view text, std::size_t hash) const {
    for (std::size_t i = hash; !slots_.empty(); ++i) {
      const Name* name = slots_[i & (slots_.size() - 1)];
      if (name == nullptr || (name->length == text.size() && name->text() == text)) {
        return name;
      }
    }
    return nullptr;
  }

  // `name` must be new here.
  void add(const Name* name, std::size_t hash) {
    if (2 * taken_ >= slots_.size()) {
      rebuild();
    }
    place(name, hash);
  }

  const Name* make(std::string_view text, std::size_t hash) {
    Word prefix = 0;
    for (std::size_t i = 0; i < sizeof prefix; ++i) {
      prefix = prefix << 8 | (i < text.size() ? static_cast<unsigned char>(text[i]) : 0);
    }
    auto* name = new (obtain(sizeof(Name) + text.size())) Name{prefix, text.size()};
    std::ranges::copy(text, reinterpret_cast<char*>(name + 1));
    add(name, hash);
    return name;
  }

  void dropDeadNames() {
    for (const Name*& name : slots_) {
      if (isName(name) && !survivesCollection(name)) {
        name = &kFreedName;
      }
    }
  }

  static std::size_t hashOf(std::string_view text) { return std::hash<std::string_view>{}(text); }

private:
  static bool isName(const Name* slot) { return slot != nullptr && slot != &kFreedName; }

  // The collector does not scan either kind, so the slots keep no name alive.
  void* obtain(std::size_t bytes) const {
    return lifetime_ == NameLifetime::Lasting ? ::operator new(bytes)
                                              : allocate(bytes, Contents::Data);
  }

  void place(const Name* name, std::size_t hash) {
    while (isName(slots_[hash & (slots_.size() - 1)])) {
      ++hash;
    }
    taken_ += std::exchange(slots_[hash & (slots_.size() - 1)], name) == nullptr ? 1 : 0;
  }

  void rebuild() {
    const std::size_t count = std::ranges::count_if(slots_, isName);
    const std::size_t size = std::bit_ceil(std::max<std::size_t>(256, 3 * count));
    auto* fresh = static_cast<const Name**>(obtain(size * sizeof(const Name*)));
    std::fill_n(fresh, size, nullptr);
    const std::span<const Name*> old = std::exchange(slots_, {fresh, size});
    taken_ = 0;
    for (const Name* name : old) {
      if (isName(name)) {
        place(name, hashOf(name->text()));
      }
    }
    if (lifetime_ == NameLifetime::Lasting) {
      ::operator delete(static_cast<void*>(old.data()));
    }
  }

  NameLifetime lifetime_;
  std::span<const Name*> slots_; // not a vector, which would need a destructor at exit
  std::size_t taken_ = 0;        // by names, and by the marks of freed ones
};

// A collectable name that has been asked for as a lasting one.
struct PinnedName {
  const Name* name;
  const PinnedName* next;
};

constinit NameTable lastingNames(NameLifetime::Lasting);
constinit NameTable collectableNames(NameLifetime::Collectable);
constinit std::span<const Name* const> waitingNames;
constinit NameLifetime lifetimeOfNewNames = NameLifetime::Lasting;
constinit bool isPruning = false;
[[gnu::used]] constinit const PinnedName* pinnedNames = nullptr; // only the collector reads it

} // namespace

const Name* intern(std::string_view text) {
  for (const Name* name : std::exchange(waitingNames, {})) {
    lastingNames.add(name, NameTable::hashOf(name->text()));
  }
  const std::size_t hash = NameTable::hashOf(text);
  if (const Name* name = lastingNames.find(text, hash)) {
    return name;
  }
  const Name* name = collectableNames.find(text, hash);
  if (lifetimeOfNewNames == NameLifetime::Lasting) {
    if (name == nullptr) {
      return lastingNames.make(text, hash);
    }
    pinnedNames = gcNew<PinnedName>(name, pinnedNames);
    lastingNames.add(name, hash);
  } else if (name == nullptr) {
    name = collectableNames.make(text, hash);
    if (!std::exchange(isPruning, true)) {
      pruneBeforeFreeing([] { collectableNames.dropDeadNames(); });
    }
  }
  return name;
}

void adoptNames(std::span<const Name* const> names) {
  waitingNames = names;
}

void setNameLifetime(NameLifetime lifetime) {
  lifetimeOfNewNames = lifetime;
}

NameLifetimeScope::NameLifetimeScope(NameLifetime lifetime)
    : outer_(std::exchange(lifetimeOfNewNames, lifetime)) {}

NameLifetimeScope::~NameLifetimeScope() {
  lifetimeOfNewNames = outer_;
}

} // namespace pavo
