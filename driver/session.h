// One program on its way through the compiler: what every command starts with.
#pragma once

#include "driver/cache/recording.h"
#include "driver/cache/store.h"
#include "driver/options.h"
#include "driver/system/disk.h"
#include "driver/time_report.h"
#include "frontend/frontend.h"
#include "frontend/source/render.h"

namespace pavo::driver {

// The command line's, with the standard library and the target's features.
FrontendOptions frontendOptionsFor(const Options& options);

Color colorOfStderr(ColorChoice choice);

// Prints to stderr, in the way that the command line asks for.
void showDiagnostics(const Diagnostics& diagnostics, const Options& options);

// Holds collected memory, so it must live on the stack.
class Session {
public:
  explicit Session(const Options& options);

  // Runs the frontend and prints its diagnostics. Null if there were errors.
  const core::Program* load();

  void show(const Diagnostics& diagnostics);
  // All that `show` has printed.
  const std::string& shown() const { return shown_; }

  // Null if there is none, or none is wanted.
  const Store* cache() const;
  Recording& recording() { return recording_; }

  const Options& options() const { return options_; }
  Sources& sources() { return frontend_.sources(); }
  const Sources& sources() const { return frontend_.sources(); }
  // The entry file, then its modules, then its C libraries.
  std::vector<std::string> inputs() const;

  // These are empty until the program has been loaded.
  codegen::LibrarySearch& libraries() { return libraries_; }
  const codegen::LibrarySearch& libraries() const { return libraries_; }
  const core::Linkage& linkage() const { return linkage_; }

  void endPhase(std::string_view name) { times_.endPhase(name); }
  void endPass(std::string_view name) { times_.endPass(name); }
  // Prints to stderr, if the command line asks for it.
  void reportTimes() const;

private:
  const Options& options_;
  TimeReport times_;
  Disk disk_;
  Recording recording_{disk_};
  Frontend frontend_;
  codegen::LibrarySearch libraries_;
  core::Linkage linkage_;
  std::string shown_;
  mutable std::optional<Store> cache_;
};

} // namespace pavo::driver
