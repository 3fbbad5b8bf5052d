// The machines that pavoc compiles for. A target is one row of a table.
#pragma once

#include <span>
#include <string_view>

namespace pavo::codegen {

struct System {
  std::string_view name; // also its feature in `compiler-cond`
  std::string_view executableSuffix;
  bool hasNarrowLong; // C's `long` has 32 bits
};

inline constexpr System kLinux{"linux", "", false};
inline constexpr System kWindows{"windows", ".exe", true};

struct Target {
  std::string_view triple;
  const System* system = &kLinux;
  std::string_view debianTriple = triple; // names its C compiler and its folders of libraries
  std::string_view architecture;          // also its feature in `compiler-cond`
  bool isBigEndian;
  // How many integer arguments a guaranteed tail call can pass in registers: even, and at least 4.
  unsigned tailCallWords;
  // Whether C++ returns a Value through a hidden pointer.
  bool returnsValueInMemory;
  // What its gcc asks of the linker, beyond what is common to all targets.
  std::string_view linkerFlag{};
  // Whether C passes an unsigned int of 32 bits extended as a signed one is.
  bool signExtendsUnsigned32 = false;
  std::string_view dynamicLoader{}; // the program that starts an executable with shared libraries

  // The rest is in LLVM's terms.
  std::string_view baselineCpu; // the oldest that Debian's C library runs on
  std::string_view features{};  // what that library takes for granted beyond the CPU's own
  std::string_view abi{};
  std::string_view wideFeature{}; // tells 64-bit CPUs from the others, where there are both
  std::string_view blankRegister; // never holds a pointer into the heap: zero, or the stack pointer
  int stackReach;                 // how far above the stack pointer one instruction can store
  void (*registerWithLlvm)();

  bool isWindows() const { return system == &kWindows; }
};

std::span<const Target> allTargets();
const Target& hostTarget();

// Takes the usual spellings, such as `arm64` or `x86_64-w64-mingw32`. Null if unknown.
const Target* findTarget(std::string_view spelling);

} // namespace pavo::codegen
