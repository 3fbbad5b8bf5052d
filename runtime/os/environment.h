// The environment variables of this process.
#pragma once

#include <optional>
#include <string_view>

namespace pavo::os {

std::optional<std::string_view> environmentVariable(std::string_view name);

} // namespace pavo::os
