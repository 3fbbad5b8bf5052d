// What a program that was compiled with `--check-ownership` leaves behind where it has moved a
// value out of a variable, or taken one out of a slot. Nothing may ever read it.
#pragma once

#include "runtime/value/value.h"

#include <string_view>

namespace pavo {

// A tree at an address that is never mapped. Compiled code tests for it, and the runtime faults.
inline constexpr Value kPoison{tags::shape(Kind::Array, Layout::Tree), 0x5000};
inline constexpr Word kPoisonedBytes = 0x1000;
inline constexpr std::string_view kPoisonReport =
    "ownership check failed: a value was read after it had been moved or taken";

// Poisons the slot at that index or key, if there is one and the whole path to it is owned.
void poisonSlot(Value container, Value key);

} // namespace pavo
