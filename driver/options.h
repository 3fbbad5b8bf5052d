// Everything that a command line can say.
#pragma once

#include "codegen/backend/backend.h"
#include "codegen/link/libraries.h"
#include "frontend/expander/options.h"

#include <cstdint>
#include <set>
#include <string>
#include <vector>

namespace pavo::driver {

// In the order of the phases that make them.
enum class Emit : std::uint8_t {
  Expanded,
  Core,
  Flow,
  Llvm,
  Assembly,
  Object,
  Executable,
  Library
};

enum class ColorChoice : std::uint8_t { Auto, Always, Never };

enum class DiagnosticFormat : std::uint8_t { Text, Json };

// What `--disable-pass` calls all of LLVM's optimisations together.
inline constexpr std::string_view kLlvmPasses = "llvm";
// And what it calls the search for code that needs no fast paths.
inline constexpr std::string_view kColdCode = "cold-code";

struct Options {
  std::string file;
  std::vector<std::string> files; // for a command that takes several
  std::vector<std::string> programArguments;
  std::vector<std::string> flagWords; // each flag's name and value, for the cache's key

  FrontendOptions frontend;
  ColorChoice color = ColorChoice::Auto;
  DiagnosticFormat diagnostics = DiagnosticFormat::Text;
  bool timeReport = false;

  codegen::BackendOptions backend;
  bool debugInfo = false;
  bool remarks = false;
  unsigned threads = 0; // 0 for one a core
  bool avoidsCache = false;

  codegen::LibraryOptions libraries;

  bool verifiesEachPass = false;
  bool checksOwnership = false;
  std::set<std::string, std::less<>> printedPasses;
  std::set<std::string, std::less<>> disabledPasses;

  Emit emit = Emit::Executable;
  std::string output; // empty for the default
  bool wantsDepfile = false;
  std::string depfile;

  bool onlyChecksFormat = false;
  std::vector<std::string> prefixes; // of the names that `bind` is to keep

  const codegen::Target& target() const { return *backend.target; }
  bool usesLlvmPasses() const { return optimises() && !disabledPasses.contains(kLlvmPasses); }
  bool optimises() const { return backend.level > 0; }
};

} // namespace pavo::driver
