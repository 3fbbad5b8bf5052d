// A C function pointer has no room for a closure, so each callback gets a trampoline of its own
// (runtime/os/trampolines.h), whose record is the Callback.
#pragma once

#include "runtime/foreign/callback.h"

namespace pavo::foreign {

// The collector scans the Callback.
Callback& takeTrampoline();
void returnTrampoline(Callback& callback);

bool isTrampoline(Word address);
Word trampolineOf(const Callback& callback);
Callback& callbackBehind(Word trampoline);

} // namespace pavo::foreign
