// Hands on what decides who may use a file, to the file that is to replace it.
#pragma once

#include "runtime/os/linux/calls.h"

namespace pavo::os {

// Gives `heir` the group and the extended attributes of `old`, among which is its access control
// list, and the owner too if that is allowed. Fails unless it has all but the owner.
[[nodiscard]] Status inheritAttributes(Descriptor heir, Descriptor old, const Stat& oldInfo);

} // namespace pavo::os
