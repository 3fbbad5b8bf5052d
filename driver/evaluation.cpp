#include "driver/evaluation.h"

namespace pavo::driver {

CallPlace EvaluatedProgram::place() const {
  const Place place = sources_.placeOf(static_cast<OriginId>(pavo_site));
  return {{}, place.file != nullptr ? place.fileName() : "", place.line, place.column};
}

Status EvaluatedProgram::reportThrow(Value thrown) const {
  CallList calls;
  list(calls);
  return static_cast<Status>(reportUncaught(thrown, calls));
}

} // namespace pavo::driver
