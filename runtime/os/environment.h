// The arguments and the environment variables of this process.
#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace pavo::os {

// Those after the program's name. `ofMain` is what `main` has got, which on Windows has lost chars.
std::span<const char* const> commandArguments(std::span<const char* const> ofMain);

// The text lasts until the next call.
std::optional<std::string_view> environmentVariable(std::string_view name);

} // namespace pavo::os
