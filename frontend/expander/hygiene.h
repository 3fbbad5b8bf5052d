// What a name means, wherever a macro has carried it.
//
// A quote that runs at compile time gives a template, whose names remember the quote's environment.
// When a macro returns, each such name gets a mark that is new for this call. A binder with a mark
// binds only names with the same mark; a marked name that nothing binds is looked up again, as it
// was, where it was quoted. All of this hangs on the origin in a name's tag, which no builtin sees.
#pragma once

#include "frontend/expander/environment.h"
#include "frontend/source/sources.h"

namespace pavo::expander {

// History 0 is that of a name as a user wrote it.
struct History {
  std::uint32_t mark = 0;
  bool isTemplate = false; // quoted, but not yet returned by a macro

  // If it was quoted: the name as it stood in the quote, and what was in scope there.
  OriginId quoted = 0;
  Environment environment = {};
  Module* module = nullptr;

  Authors authors = {}; // of the macros that spelled it from a string
};

// One call of a macro. Expansion 0 stands for none.
struct Expansion {
  const Binding* macro = nullptr;
  Value name = {}; // by which it was called
  OriginId call = 0;
  std::uint32_t depth = 0;
  GcVector<std::pair<Value, Value>> mergedNames = {}; // equal names, of which a set or map kept one
};

class Hygiene {
public:
  explicit Hygiene(Sources& sources) : sources_(sources) {}

  Key keyOf(Value name) const;

  // Null if it is unbound.
  const Binding* resolve(Value name, Environment environment) const;

  // Who answers for `name` if it names an effect in `module`.
  Authors authorsOf(Value name, Module& module) const;

  // `name` as part of a template.
  Value quote(Value name, Environment environment, Module& module);

  // The identifier `text` as if it were written next to `neighbour`, by the given authors.
  Value beside(Value neighbour, const Name* text, const Authors& authors);

  const History& historyOf(OriginId origin) const;
  const Expansion& expansionOf(OriginId origin) const;
  Expansion& expansion(std::uint32_t index) { return *expansions_[index]; }

  std::uint32_t add(History history);
  std::uint32_t add(Expansion expansion);
  std::uint32_t newMark() { return ++lastMark_; }

  struct Checkpoint {
    std::size_t histories;
    std::size_t expansions;
    std::uint32_t lastMark;
  };
  Checkpoint checkpoint() const { return {histories_.size(), expansions_.size(), lastMark_}; }
  void forgetSince(const Checkpoint& checkpoint);

private:
  Sources& sources_;
  GcVector<const History*> histories_{gcNew<History>()};
  GcVector<Expansion*> expansions_{gcNew<Expansion>()};
  std::uint32_t lastMark_ = 0;
};

void addAuthors(Authors& authors, const Authors& more);

} // namespace pavo::expander
