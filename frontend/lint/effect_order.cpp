#include "frontend/lint/effect_order.h"

#include "frontend/core/children.h"
#include "frontend/core/evident_kinds.h"

#include <algorithm>

namespace pavo::lint {
namespace {

// Keeps the cost linear in a very long literal.
constexpr std::size_t kMostItemsCompared = 64;

// An effect that gives something only asks, unless it takes that from stdin.
bool changesState(const Builtin& builtin) {
  return builtin.result.within(Kind::Nil) || builtin.has(Builtin::Changes);
}

} // namespace

void EffectOrder::Footprint::add(const Footprint& other) {
  touched.insert(other.touched.begin(), other.touched.end());
  changed.insert(other.changed.begin(), other.changed.end());
}

bool EffectOrder::Footprint::disturbs(const Footprint& other) const {
  return std::ranges::any_of(changed, [&](State state) { return other.touched.contains(state); });
}

void EffectOrder::check(const core::Collection& literal) {
  std::vector<const core::Expr*> earlier; // those that touch something, as they are evaluated
  for (const core::Expr* item : literal.items) {
    const Span place = findings_.spanOf(item->origin);
    if (item->kind == core::ExprKind::Lambda || footprintOf(*item).touched.empty()) {
      continue;
    }
    for (const core::Expr* first : earlier) {
      if (findings_.spanOf(first->origin).begin > place.begin &&
          (footprintOf(*first).disturbs(footprintOf(*item)) ||
           footprintOf(*item).disturbs(footprintOf(*first)))) {
        const bool isMap = literal.collectionKind == Kind::Map;
        findings_.warn<DiagnosticKind::EffectOrder>(first->origin, isMap ? "map" : "set")
            .withNote(place, "this is written first, but runs later")
            .withHint(fmt::format("{} are evaluated in ascending order; bind the values with `def` "
                                  "beforehand",
                                  isMap ? "entries go by their keys, and" : "the items"));
        return;
      }
    }
    if (earlier.size() < kMostItemsCompared) {
      earlier.push_back(item);
    }
  }
}

// A recursive call finds its function's footprint still empty, which loses nothing that matters.
const EffectOrder::Footprint& EffectOrder::footprintOf(const core::Expr& itemOrFunction) {
  const auto [known, isNew] = footprints_.try_emplace(&itemOrFunction);
  if (isNew) {
    Footprint footprint;
    std::vector<State> locals;
    if (itemOrFunction.kind == core::ExprKind::Lambda) {
      forEachChild(itemOrFunction, [&](const auto& child) { gather(child, footprint, locals); });
    } else {
      gather(itemOrFunction, footprint, locals);
    }
    for (const State local : locals) {
      footprint.touched.erase(local);
      footprint.changed.erase(local);
    }
    known->second = std::move(footprint);
  }
  return known->second;
}

void EffectOrder::gather(const core::Expr& expression, Footprint& footprint,
                         std::vector<State>& locals) {
  if (expression.kind == core::ExprKind::Lambda) {
    return;
  }
  if (const auto* collection = expression.tryAs<core::Collection>()) {
    for (const core::Expr* item : collection->items) {
      if (item->kind != core::ExprKind::Lambda) {
        footprint.add(footprintOf(*item));
      }
    }
    return;
  }
  if (const auto* reference = expression.tryAs<core::VariableRef>()) {
    if (reference->variable->isMutable) {
      footprint.touched.insert(reference->variable);
    }
  } else if (const auto* assignment = expression.tryAs<core::Assign>()) {
    footprint.add({{assignment->variable}, {assignment->variable}});
  } else if (const auto* call = expression.tryAs<core::Call>()) {
    gatherCall(*call, footprint);
  }
  forEachChild(expression, [&](const auto& child) { gather(child, footprint, locals); });
}

void EffectOrder::gather(const core::Pattern& pattern, Footprint& footprint,
                         std::vector<State>& locals) {
  if (const auto* binder = pattern.tryAs<core::BinderPattern>(); binder && binder->variable) {
    locals.push_back(binder->variable);
  }
  forEachChild(pattern, [&](const auto& child) { gather(child, footprint, locals); });
}

void EffectOrder::gatherCall(const core::Call& call, Footprint& footprint) {
  const Builtin* builtin = core::calledBuiltin(call);
  if (!builtin) {
    return gatherFunction(*call.callee, footprint);
  }
  if (builtin->has(Builtin::Calls)) {
    for (const core::Expr* argument : call.arguments) {
      gatherFunction(*argument, footprint);
    }
  }
  const bool isCells = builtin->id == BuiltinId::CellGet || builtin->id == BuiltinId::CellSet;
  if (isCells || builtin->has(Builtin::External)) {
    const State state = isCells ? &cells_ : &world_;
    footprint.touched.insert(state);
    if (changesState(*builtin)) {
      footprint.changed.insert(state);
    }
  }
}

void EffectOrder::gatherFunction(const core::Expr& function, Footprint& footprint) {
  if (function.kind == core::ExprKind::Lambda) {
    footprint.add(footprintOf(function));
  } else if (const auto* reference = function.tryAs<core::VariableRef>()) {
    if (const auto known = functions_.find(reference->variable); known != functions_.end()) {
      footprint.add(footprintOf(*known->second));
    }
  }
}

} // namespace pavo::lint
