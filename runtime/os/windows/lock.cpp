#include "runtime/os/lock.h"

#include <windows.h>

namespace pavo::os {
namespace {

constinit SRWLOCK runtimeMutex = SRWLOCK_INIT;

} // namespace

RuntimeLock::RuntimeLock() {
  AcquireSRWLockExclusive(&runtimeMutex);
}

RuntimeLock::~RuntimeLock() {
  ReleaseSRWLockExclusive(&runtimeMutex);
}

} // namespace pavo::os
