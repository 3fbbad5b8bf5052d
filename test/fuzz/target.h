// What a fuzz target defines, and how it reports a broken promise.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

namespace pavo::fuzz {

void tryInput(std::string_view input);

// libFuzzer saves the input when the process aborts.
inline void require(bool holds, const std::string& promise) {
  if (!holds) {
    std::fprintf(stderr, "broken: %s\n", promise.c_str());
    std::abort();
  }
}

} // namespace pavo::fuzz
