// A file or a pipe that a program holds open, for reading or for writing.
//
// What is written waits in a buffer, but never so that the program could tell: all streams are
// flushed before it reads, waits, touches a file by its path, or ends in any way.
#pragma once

#include "runtime/os/files.h"
#include "runtime/system/writer.h"

namespace pavo::io {

// Lives in collected memory.
class Stream {
public:
  // A `name` is for messages, and is copied.
  static os::Result<Stream*> open(const char* path, os::OpenMode mode, std::string_view name);
  static Stream* fromChild(os::OwnedDescriptor pipe, std::string_view name);
  static Stream* toChild(os::OwnedDescriptor pipe, Stream* answer, std::string_view name);
  static Stream* standardInput();

  // Once nothing can reach that allocation, the stream may be closed, to free its descriptor.
  void closeWhenUnreachable(const void* holder);

  std::string_view name() const { return name_; }
  bool isOpen() const { return descriptor_ != os::kNoDescriptor; }
  bool isForReading() const { return reader_ != nullptr; }

  // These three need a stream that is open, and of their direction.
  Reader& reader() const { return *reader_; }
  [[nodiscard]] os::Status write(std::string_view octets);
  [[nodiscard]] os::Status flush();

  // A second time does nothing.
  [[nodiscard]] os::Status close();

private:
  friend class StreamRegistry;

  static Stream* make(os::Descriptor descriptor, std::string_view name);
  bool isStandard() const { return descriptor_ <= os::kStderr; }

  std::string_view name_;
  os::Descriptor descriptor_ = os::kNoDescriptor;
  Reader* reader_ = nullptr;
  Writer* writer_ = nullptr; // stdout and stderr need none
  os::Status failure_ = 0;   // of a flush that the program did not ask for, and has yet to hear of

  void* isHeld_ = nullptr; // not null until the collector finds the holder unreachable
  Stream* nextKnown_ = nullptr;
  Stream* nextDirty_ = nullptr;
  bool isDirty_ = false;
};

} // namespace pavo::io
