#include "driver/evaluation.h"

#include "runtime/system/call_stack.h"

namespace pavo::driver {
namespace {

std::string describePlace(const Sources& sources, OriginId origin) {
  const Place place = sources.placeOf(origin);
  return place.file != nullptr ? toString(place) : "";
}

} // namespace

std::string SiteLocator::place() const {
  return describePlace(sources_, pavo_site);
}

Status reportThrow(const Outcome& outcome, const Sources& sources, std::size_t mostBytes) {
  const bool isInLibrary = sources.placeOf(outcome.origin).isInLibrary();
  return static_cast<Status>(
      reportUncaught(describePlace(sources, outcome.origin), outcome.value.caught(),
                     describePlace(sources, isInLibrary ? outcome.libraryCall : 0), mostBytes));
}

} // namespace pavo::driver
