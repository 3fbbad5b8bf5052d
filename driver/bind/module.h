// The Pavo module for a C header.
#pragma once

#include "driver/bind/header.h"

namespace pavo::bind {

// Its text, before formatting. With any `prefixes`, it has only the names that start with one.
std::string makeModule(const Header& header, const std::string& headerName,
                       const std::vector<std::string>& prefixes);

} // namespace pavo::bind
