// How this process ends, by its own will or by another's.
#pragma once

namespace pavo::os {

// Runs no exit handlers, since the heap or the stack may be spent.
[[noreturn]] void exitAtOnce(int status);

// From now on, a request to terminate first calls `lastWords`, and then ends the process as it
// would have. The requests are Ctrl-C, SIGTERM, a hangup and a write to a broken pipe, less those
// that the process ignores or handles already. `lastWords` may run between any two instructions
// outside a TerminationDelay, and is given a few seconds.
//
// Also makes a write past the limit on a file's size fail, where it would end the process.
void catchTermination(void (*lastWords)());

// Ends the process as `cat` ends when its reader has gone, after any last words.
[[noreturn]] void dieOfBrokenPipe();

// While one lives, a request to terminate waits, though only for those few seconds.
class TerminationDelay {
public:
  TerminationDelay();
  TerminationDelay(const TerminationDelay&) = delete;
  ~TerminationDelay();
};

// While one lives, a write to a pipe whose reader has gone only fails, with EPIPE.
class BrokenPipesAsErrors {
public:
  BrokenPipesAsErrors();
  BrokenPipesAsErrors(const BrokenPipesAsErrors&) = delete;
  ~BrokenPipesAsErrors();

private:
  bool wasSoAlready_;
};

} // namespace pavo::os
