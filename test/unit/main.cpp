// The `main` of every unit test: runs GoogleTest with the runtime started.
#include "runtime/system/start.h"

#include <gtest/gtest.h>

int main(int argc, char** argv) {
  constexpr std::size_t kStackMegabytes = 1024;
  testing::InitGoogleTest(&argc, argv);
  return pavo::runWithRuntime(kStackMegabytes, [] { return RUN_ALL_TESTS(); });
}
