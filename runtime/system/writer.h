// Writes a descriptor through a buffer. A signal handler may salvage that buffer at any time.
#pragma once

#include "runtime/system/reader.h"

#include <cstdint>

namespace pavo::io {

// Must live where the collector looks. What fails to be written is dropped.
class Writer {
public:
  enum class Target : std::uint8_t {
    File,
    Terminal, // not buffered
    Child,    // the pipe to a child's stdin
    Other,    // such as a named pipe
  };

  // While a child has no room for more, its `answer` is read ahead, as it may be waiting for that.
  Writer(os::Descriptor descriptor, Target target, Reader* answer = nullptr)
      : descriptor_(descriptor), target_(target), answer_(answer) {}

  Target target() const { return target_; }

  [[nodiscard]] os::Status write(std::string_view octets);
  [[nodiscard]] os::Status flush();

  // As `flush`, but it waits for no child, and is safe in a signal handler.
  void salvage();

private:
  std::string_view takePending();
  os::Status send(std::string_view octets);
  os::Status sendToChild(std::string_view octets);

  os::Descriptor descriptor_;
  Target target_;
  Reader* answer_;
  char* pending_ = nullptr;
  std::size_t size_ = 0;
};

} // namespace pavo::io
