// The environment variables of this process.
#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace pavo::os {

// Each is `NAME=VALUE`.
std::span<const char* const> environmentEntries();

std::optional<std::string_view> environmentVariable(std::string_view name);

// Calls `action` while there seem to be none.
void withoutEnvironment(void (*action)());

} // namespace pavo::os
