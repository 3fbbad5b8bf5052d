// libFuzzer's loop runs inside the runtime, whose large stack the expander relies on.
#include "runtime/system/start.h"
#include "test/fuzz/target.h"

#include <cstdint>

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerRunDriver(int* argc, char*** argv,
                                   int (*callback)(const std::uint8_t*, std::size_t));

int main(int argc, char** argv) {
  constexpr std::size_t kStackMegabytes = 1024;
  return pavo::runWithRuntime(kStackMegabytes, [&] {
    return LLVMFuzzerRunDriver(&argc, &argv, [](const std::uint8_t* data, std::size_t size) {
      pavo::fuzz::tryInput({reinterpret_cast<const char*>(data), size});
      return 0;
    });
  });
}
