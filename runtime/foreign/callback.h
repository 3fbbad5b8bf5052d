// Calls from C into Pavo.
//
// C holds the address of a *trampoline* (trampoline.h), which notes its Callback and goes on to a
// *thunk*: a C function of the right prototype, which the compiler or libffi has made. The thunk
// puts its arguments in a frame, and has a Body convert them and call the Pavo function.
//
// A throw cannot pass through C. It waits in `pavo_pending_throw` until the C function returns.
#pragma once

#include "runtime/foreign/type.h"
#include "runtime/os/trampolines.h"

namespace pavo::foreign {

struct PendingThrow;
struct KeptString;

struct Callback {
  enum class Use : Word {
    Exported, // a thunk has this one to itself, in zeroed static data, and needs no trampoline
    Lent,     // for one call of an `extern`
    Kept,     // from `c-callback` to `c-release`
    Ended,
  };

  os::TrampolineHeader trampoline; // its target is the thunk
  Value function;
  Use use;
  const PendingThrow* thrown; // its latest throw; while that is pending, C gets zero
  Word site;                  // to blame for a value that does not fit, as `pavo_site` has it
  union {
    const KeptString* strings; // that a lent one has given to C
    Callback* nextFree;        // once it has ended
  };
};

// The addresses of a stack on which a thunk may run its Body at once. It is empty whenever that
// would be wrong, and the thunk then calls `pavo_call_back`.
struct Gate {
  Word low;
  Word size;
};

using Body = Word(Callback* callback, const void* frame);

extern "C" {
extern thread_local Callback* pavo_entered_callback;
extern Gate pavo_callback_gate;
// For the innermost call of a C function; else null.
extern PendingThrow* pavo_pending_throw;

// What C is to get for a value of a `:fn` parameter, which must be a function, a pointer or nil.
Word pavo_lend_callback(Word tag, Word payload, const void* thunk, Word site);
// Once C has returned. `tag` is that of the same value.
void pavo_end_loan(Word tag, Word address);
// The same for a call in compiled code. That has a Callback of its own, in zeroed static data, and
// a thunk for it alone. So it needs a trampoline only while that one is lent.
Word pavo_lend_own(Callback* own, Word ownThunk, Word tag, Word payload, const void* thunk,
                   Word site);
void pavo_end_own_loan(Callback* own, Word ownThunk, Word tag, Word address);
// `c-callback`.
Word pavo_keep_callback(Word tag, Word payload, const void* thunk, Word site);

// Runs `body` from any thread and any stack, and gives the word for C.
Word pavo_call_back(Callback* callback, Body* body, const void* frame);

// Ends a Body: gives the word for this result, or makes a throw pending and gives zero. `type` is
// the payload of a scalar's encoding.
Word pavo_callback_result(Callback* callback, Word type, Word tag, Word payload);

// There must be one. Also restores `pavo_site`.
Value pavo_take_pending_throw();

// The report of what this thread's latest call from outside has thrown, or null.
const char* pavo_error();
}

// `c-release`. False unless a kept callback has this address.
bool releaseCallback(Word address);

} // namespace pavo::foreign
