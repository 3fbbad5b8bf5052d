// The way in: from the path of a program to its core tree and diagnostics.
#pragma once

#include "frontend/core/tree.h"
#include "frontend/expander/options.h"
#include "frontend/source/diagnostic.h"
#include "frontend/source/file_system.h"

namespace pavo {

namespace expander {
struct NameIndex;
} // namespace expander

// Needs the runtime to have started, on its large stack. Holds nothing that is collected.
class Frontend {
public:
  Frontend(FileSystem& files, FrontendOptions options)
      : files_(files), options_(std::move(options)) {}

  // Reads and expands a file and all that it imports. Null if there were errors. Keep the result
  // where the collector sees it, such as in a local variable.
  const core::Program* load(const std::string& path);
  // Also says what each name means, even if there were errors.
  const core::Program* load(const std::string& path, expander::NameIndex& names);

  Sources& sources() { return sources_; }
  const Sources& sources() const { return sources_; }
  const Diagnostics& diagnostics() const { return diagnostics_; }
  // The headings of the tests that the program runs: see tests.h.
  const std::vector<std::string>& tests() const { return tests_; }

private:
  FileSystem& files_;
  FrontendOptions options_;
  Sources sources_;
  Diagnostics diagnostics_;
  std::vector<std::string> tests_;
};

} // namespace pavo
