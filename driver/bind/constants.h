// The values of a header's macros. Only a C compiler can tell them, so each is given to one as the
// initialiser of a variable.
#pragma once

#include "driver/bind/header.h"

namespace pavo::bind {

struct Constant {
  std::string literal; // in Pavo; empty if there is none
  std::string reason;  // for that
};

// One for each of these definitions of macros.
std::vector<Constant> evaluateMacros(const Header& header, const std::vector<CXCursor>& macros);

} // namespace pavo::bind
