// The process's one lock, by which threads take turns in the runtime.
#pragma once

namespace pavo::os {

// Holds it for as long as it lives. Makes no system call unless another thread has it.
class RuntimeLock {
public:
  RuntimeLock();
  RuntimeLock(const RuntimeLock&) = delete;
  ~RuntimeLock();
};

} // namespace pavo::os
