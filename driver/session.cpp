#include "driver/session.h"

#include "driver/json_diagnostics.h"
#include "driver/system/output.h"
#include "frontend/source/render.h"

#include <cstdlib>
#include <unistd.h>

namespace pavo::driver {
namespace {

std::string_view environmentVariable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::string renderForStderr(const Diagnostics& diagnostics, const Options& options) {
  return options.diagnostics == DiagnosticFormat::Json
             ? renderJson(diagnostics)
             : render(diagnostics, colorOfStderr(options.color));
}

// A library takes in every archive that it can, so that its user has less to link.
codegen::LibrarySearch::Wanted librariesWantedBy(const Options& options) {
  using Wanted = codegen::LibrarySearch::Wanted;
  if (!options.libraries.isDynamic) {
    return Wanted::OnlyArchives;
  }
  return options.emit == Emit::Library ? Wanted::ArchivesFirst : Wanted::SharedFirst;
}

} // namespace

Color colorOfStderr(ColorChoice choice) {
  const bool looksRight = isatty(STDERR_FILENO) != 0 && environmentVariable("NO_COLOR").empty() &&
                          environmentVariable("TERM") != "dumb";
  const bool isOn = choice == ColorChoice::Auto ? looksRight : choice == ColorChoice::Always;
  return isOn ? Color::On : Color::Off;
}

FrontendOptions frontendOptionsFor(const Options& options) {
  FrontendOptions result = options.frontend;
  result.libraryFolder = Disk::kLibraryName;
  result.features.emplace_back(options.target().architecture);
  result.features.emplace_back(options.target().system->name);
  result.hasNarrowLong = options.target().system->hasNarrowLong;
  result.features.emplace_back(options.target().isBigEndian ? "big-endian" : "little-endian");
  return result;
}

void showDiagnostics(const Diagnostics& diagnostics, const Options& options) {
  writeStderr(renderForStderr(diagnostics, options));
}

Session::Session(const Options& options)
    : options_(options), frontend_(recording_, frontendOptionsFor(options)),
      libraries_(options.target(), options.libraries, librariesWantedBy(options)) {}

const core::Program* Session::load() {
  const core::Program* program = frontend_.load(options_.file);
  show(frontend_.diagnostics());
  endPhase("frontend");
  if (program != nullptr) {
    linkage_ = program->linkage;
  }
  return program;
}

std::vector<std::string> Session::inputs() const {
  std::vector<std::string> paths = disk_.pathsRead();
  for (const codegen::LibraryFile& library : libraries_.found()) {
    paths.push_back(library.path);
  }
  return paths;
}

void Session::show(const Diagnostics& diagnostics) {
  const std::string text = renderForStderr(diagnostics, options_);
  writeStderr(text);
  shown_ += text;
}

const Store* Session::cache() const {
  if (!cache_ && !options_.avoidsCache) {
    cache_ = Store::open();
  }
  return cache_ ? &*cache_ : nullptr;
}

void Session::reportTimes() const {
  if (options_.timeReport) {
    writeStderr(times_.format());
  }
}

} // namespace pavo::driver
