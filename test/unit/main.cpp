// The `main` of every unit test: runs GoogleTest with the runtime started.
#include <gc/gc.h>
#include <gtest/gtest.h>

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  GC_INIT();
  return RUN_ALL_TESTS();
}
