// pavoc eval FILE ARG...
#include "driver/commands/commands.h"
#include "driver/session.h"
#include "frontend/evaluator/evaluate.h"
#include "runtime/abi/state.h"
#include "runtime/process/program.h"

namespace pavo::driver {
namespace {

std::string describePlace(const Sources& sources, OriginId origin) {
  const Place place = sources.placeOf(origin);
  return place.file != nullptr ? toString(place) : "";
}

// In the evaluator, a site is an origin.
class SiteLocator final : public Locator {
public:
  explicit SiteLocator(const Sources& sources) : sources_(sources) {}
  std::string place() const override { return describePlace(sources_, pavo_site); }

private:
  const Sources& sources_;
};

} // namespace

Status evalCommand(const Options& options) {
  if (&options.target() != &codegen::hostTarget()) {
    return failUsage("`eval` runs on this machine only; for another, use `run`");
  }
  Session session(options);
  const core::Program* program = session.load();
  if (program == nullptr) {
    return Status::Failure;
  }
  session.reportTimes();

  std::vector<const char*> arguments;
  for (const std::string& argument : options.programArguments) {
    arguments.push_back(argument.c_str());
  }
  setProgramArguments(arguments);
  const SiteLocator locator(session.sources());
  setTraceLocator(options.debugInfo ? &locator : nullptr);

  const Outcome outcome = evaluate(*program);
  if (!outcome.value.isThrown()) {
    return Status::Success;
  }
  const std::string place = describePlace(session.sources(), outcome.origin);
  const bool isInLibrary = session.sources().placeOf(outcome.origin).isInLibrary();
  const std::string call = describePlace(session.sources(), isInLibrary ? outcome.libraryCall : 0);
  return static_cast<Status>(reportUncaught(place, outcome.value.caught(), call));
}

} // namespace pavo::driver
