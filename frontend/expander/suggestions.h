// Guesses at what an unknown name was meant to be.
#pragma once

#include "frontend/expander/scope.h"

namespace pavo::expander {

struct Suggestion {
  std::string hint; // empty if there is none
  bool isMacro = false;
};

Suggestion suggestFor(Value unboundName, const Scope& scope);

std::string suggestExport(std::string_view name, const Module& module);

// The candidate that `name` is most likely a slip for; empty if none is close.
std::string_view nearest(std::string_view name, std::span<const std::string_view> candidates);

// Empty if `name` is.
std::string didYouMean(std::string_view name);

} // namespace pavo::expander
