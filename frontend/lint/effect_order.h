// A set or map evaluates its items in sorted order. That shows only if two of them change places
// and one changes what the other reads or changes, so this works out what each item touches.
#pragma once

#include "frontend/lint/findings.h"

#include <set>

namespace pavo::lint {

class EffectOrder {
public:
  explicit EffectOrder(Findings& findings) : findings_(findings) {}

  // Lets it see into calls of `variable`. A function that it does not know touches nothing.
  void learn(const core::Variable& variable, const core::Lambda& function) {
    functions_[&variable] = &function;
  }

  void check(const core::Collection& literal);

private:
  // A mutable variable, or one of the stand-ins for all cells and for the outside world.
  using State = const core::Variable*;

  struct Footprint {
    std::set<State> touched;
    std::set<State> changed;

    void add(const Footprint& other);
    bool disturbs(const Footprint& other) const;
  };

  const Footprint& footprintOf(const core::Expr& itemOrFunction);
  void gather(const core::Expr& expression, Footprint& footprint, std::vector<State>& locals);
  void gather(const core::Pattern& pattern, Footprint& footprint, std::vector<State>& locals);
  void gatherCall(const core::Call& call, Footprint& footprint);
  void gatherFunction(const core::Expr& function, Footprint& footprint);

  Findings& findings_;
  core::Variable cells_;
  core::Variable world_;
  GcMap<const core::Variable*, const core::Lambda*> functions_;
  std::map<const core::Expr*, Footprint> footprints_; // the program keeps the keys alive
};

} // namespace pavo::lint
