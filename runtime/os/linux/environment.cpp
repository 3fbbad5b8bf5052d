#include "runtime/os/environment.h"
#include "runtime/os/linux/calls.h"

#include <unistd.h>

namespace pavo::os {

std::span<const char* const> commandArguments(std::span<const char* const> ofMain) {
  return ofMain.subspan(ofMain.empty() ? 0 : 1);
}

std::span<const char* const> environmentEntries() {
  std::size_t count = 0;
  while (environ != nullptr && environ[count] != nullptr) {
    ++count;
  }
  return {environ, count};
}

// Not `getenv`, which would take a name with a NUL or a `=` in it for another.
std::optional<std::string_view> environmentVariable(std::string_view name) {
  for (const std::string_view entry : environmentEntries()) {
    if (entry.starts_with(name) && entry.find('=') == name.size()) {
      return entry.substr(name.size() + 1);
    }
  }
  return std::nullopt;
}

} // namespace pavo::os
