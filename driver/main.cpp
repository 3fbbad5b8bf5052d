// Macros and `pavoc eval` work on Pavo values, so the compiler itself runs inside the runtime.
#include "driver/cli/command_line.h"
#include "driver/system/internal_failure.h"
#include "runtime/system/start.h"

#include <cstdlib>
#include <vector>

int main(int argc, char** argv) {
  constexpr std::size_t kStackMegabytes = 1024;

  pavo::driver::catchInternalFailures();
  const int status = pavo::runWithRuntime(kStackMegabytes, [&] {
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    return static_cast<int>(pavo::driver::runCommandLine(arguments));
  });
  // All output has been written, and destroying LLVM's globals would only take time.
  std::_Exit(status);
}
