// What a command line can say about how a program is read and expanded.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace pavo {

struct FrontendOptions {
  static constexpr std::int64_t kDefaultMacroSteps = 100'000'000;

  std::vector<std::string> importFolders; // searched in order, before the library
  std::string libraryFolder;
  std::vector<std::string> features; // the user's, and the target's
  bool hasNarrowLong = false;        // the target's C has 32 bits in a `long`
  std::int64_t macroSteps = kDefaultMacroSteps;
  bool dropsWarnings = false;
  bool promotesWarnings = false;      // to errors, unless they are dropped
  bool promotesNewerWarnings = false; // as well: see diagnostics.def

  // The program runs those of the entry file's tests whose names hold `testFilter`.
  bool runsTests = false;
  std::string testFilter = {};
};

} // namespace pavo
