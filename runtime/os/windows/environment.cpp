#include "runtime/os/environment.h"

#include "runtime/os/windows/wide.h"

#include <vector>

// The C library's own parser of the command line. `CommandLineToArgvW` would load the whole shell.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int __wgetmainargs(int* count, wchar_t*** arguments, wchar_t*** environment,
                              int expandsWildcards, int* startInfo);

namespace pavo::os {

std::span<const char* const> commandArguments(std::span<const char* const>) {
  int count = 0;
  wchar_t** words = nullptr;
  wchar_t** environment = nullptr;
  int startInfo = 0;
  __wgetmainargs(&count, &words, &environment, 0, &startInfo);
  auto& arguments = *new std::vector<const char*>;
  for (int index = 1; index < count; ++index) {
    arguments.push_back((new std::string(fromWide(words[index])))->c_str());
  }
  return arguments;
}

std::optional<std::string_view> environmentVariable(std::string_view name) {
  static std::string& latest = *new std::string;
  const Result<std::wstring> wideName = toWide(name);
  if (wideName.status != 0 || name.find_first_of({"=\0", 2}) != std::string_view::npos ||
      GetEnvironmentVariableW(wideName.value.c_str(), nullptr, 0) == 0) {
    return std::nullopt;
  }
  latest = fromWide(wideTextFrom([&](wchar_t* text, DWORD size) {
                      return GetEnvironmentVariableW(wideName.value.c_str(), text, size);
                    }).value);
  return latest;
}

} // namespace pavo::os
