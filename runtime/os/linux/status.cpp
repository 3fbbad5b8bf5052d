#include "runtime/os/status.h"

#include <cstring>

namespace pavo::os {

std::string_view describe(Status status) {
  const char* description = strerrordesc_np(status);
  return description != nullptr ? description : "Unknown error";
}

} // namespace pavo::os
