// RE2 without locks. A program has one thread, and would pay for a lock in every search.
#pragma once

namespace re2 {

struct Mutex {
  void ReaderLock() {}
  void ReaderUnlock() {}
  void WriterLock() {}
  void WriterUnlock() {}
};

struct MutexLock {
  explicit MutexLock(Mutex*) {}
};

} // namespace re2
