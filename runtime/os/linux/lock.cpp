#include "runtime/os/lock.h"

#include <mutex>

namespace pavo::os {
namespace {

constinit std::mutex runtimeMutex;

} // namespace

RuntimeLock::RuntimeLock() {
  runtimeMutex.lock();
}

RuntimeLock::~RuntimeLock() {
  runtimeMutex.unlock();
}

} // namespace pavo::os
