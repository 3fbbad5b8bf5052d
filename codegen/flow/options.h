// What the driver can ask of the optimiser.
#pragma once

#include "frontend/source/sources.h"

#include <functional>
#include <set>
#include <string>

namespace pavo::flow {

class Program;

struct Options {
  bool optimise = true;
  bool isBigEndian = false;
  // Set for `-g`. Variables are then described, and no named function is inlined.
  const Sources* debugSources = nullptr;
  // Set if reports are to list inlined calls. It gets origins for them: see inlined_origins.h.
  Sources* sources = nullptr;

  std::set<std::string, std::less<>> disabledPasses = {};
  // Whether the verifier runs after every pass, and not only after the last.
  bool verifiesEachPass = false;
  // Called after each run of a pass, and of the verifier, whose name is `verify`.
  std::function<void(std::string_view pass, const Program&)> afterPass = {};
  // Is told what the verifier has found, which is a bug in pavoc. If it returns, pavoc aborts.
  std::function<void(const std::string& fault)> onFault = {};
};

} // namespace pavo::flow
