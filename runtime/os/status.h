// How a call of the operating system fails.
//
// The headers of this folder are all that the runtime knows of the system. They use only standard
// C++, and each has one source file in the folder of each system, such as `linux/`. Paths and other
// names are the system's bytes, in UTF-8 where it has an encoding.
#pragma once

#include <cerrno>
#include <string_view>

namespace pavo::os {

// 0, or the code in <cerrno> that fits the failure best.
using Status = int;

template <class T>
struct [[nodiscard]] Result {
  T value{}; // means nothing after a failure
  Status status = 0;
};

// The system's message, never translated.
std::string_view describe(Status status);

} // namespace pavo::os
