// The registry keeps every stream alive until it is closed, so that none loses what it holds. The
// program reaches a stream through a separate *holder*, which is what the collector finds dead.
#include "runtime/system/stream.h"

#include "runtime/memory/buffer.h"
#include "runtime/memory/collector.h"
#include "runtime/memory/heap.h"
#include "runtime/memory/weak.h"
#include "runtime/system/ending.h"
#include "runtime/system/files.h"
#include "runtime/system/output.h"

#include <atomic>

namespace pavo::io {

class StreamRegistry {
public:
  static void add(Stream* stream) {
    streamHooks = {flushDirty, salvageDirty, finish, collectAndSweep};
    if (const std::size_t now = collectorStatistics().collections; now != collectionsAtSweep) {
      collectionsAtSweep = now;
      sweep();
    }
    stream->nextKnown_ = std::exchange(known, stream);
  }

  static void noteWrite(Stream* stream) {
    if (!std::exchange(stream->isDirty_, true)) {
      stream->nextDirty_ = dirty;
      std::atomic_signal_fence(std::memory_order_release);
      dirty = stream;
    }
  }

private:
  // A stream leaves the list only once it is flushed, or a signal would miss it.
  static void flushDirty() {
    while (Stream* stream = dirty) {
      if (stream->isOpen()) {
        stream->failure_ = stream->flush();
      }
      stream->isDirty_ = false;
      dirty = stream->nextDirty_;
      std::atomic_signal_fence(std::memory_order_release);
      stream->nextDirty_ = nullptr;
    }
  }

  // Files come first, as anything else may stall.
  static void salvageDirty() {
    for (const bool wantsFiles : {true, false}) {
      for (const Stream* stream = dirty; stream != nullptr; stream = stream->nextDirty_) {
        Writer* writer = stream->writer_;
        if (writer != nullptr && (writer->target() == Writer::Target::File) == wantsFiles) {
          writer->salvage();
        }
      }
    }
  }

  // That a reader has gone is no loss.
  static bool hasLostOutput(const Stream* stream) {
    return stream->failure_ != 0 && stream->failure_ != EPIPE && !stream->isForReading();
  }

  // Closes the abandoned, and forgets the closed. Gives whether it closed any.
  static bool sweep() {
    flushDirty();
    bool hasClosed = false;
    for (Stream** link = &known; *link != nullptr;) {
      Stream* stream = *link;
      if (stream->isOpen() && stream->isHeld_ == nullptr) {
        stream->failure_ = stream->close();
        hasClosed = true;
      }
      if (stream->isOpen() || hasLostOutput(stream)) {
        link = &stream->nextKnown_;
      } else {
        *link = std::exchange(stream->nextKnown_, nullptr);
      }
    }
    return hasClosed;
  }

  static bool collectAndSweep() {
    collectNow();
    return sweep();
  }

  // Readers come first, so that no writer reads ahead: the heap or the stack may be spent.
  static void finish() {
    for (const bool wantsReaders : {true, false}) {
      for (Stream* stream = known; stream != nullptr; stream = stream->nextKnown_) {
        if (stream->isOpen() && stream->isForReading() == wantsReaders) {
          stream->failure_ = stream->close();
        }
      }
    }
    bool hasFailed = false;
    for (Stream* stream = std::exchange(known, nullptr); stream; stream = stream->nextKnown_) {
      if (hasLostOutput(stream)) {
        reportLostOutput(stream->name_, stream->failure_);
        hasFailed = true;
      }
    }
    if (hasFailed) {
      exitProgram(kFailureStatus);
    }
  }

  static inline constinit Stream* known = nullptr;
  static inline constinit Stream* dirty = nullptr; // those written since the last flush of all
  static inline constinit std::size_t collectionsAtSweep = 0;
};

Stream* Stream::make(os::Descriptor descriptor, std::string_view name) {
  auto* stream = gcNew<Stream>();
  stream->name_ = gcCopy(name);
  stream->descriptor_ = descriptor;
  stream->isHeld_ = stream;
  if (!stream->isStandard()) {
    StreamRegistry::add(stream);
  }
  return stream;
}

os::Result<Stream*> Stream::open(const char* path, os::OpenMode mode, std::string_view name) {
  const bool isForReading = mode == os::OpenMode::Read;
  if (const auto standard = isForReading ? std::nullopt : standardStreamAt(path)) {
    return {make(*standard, name)};
  }
  auto [file, status] = os::openFile(path, mode);
  if (status != 0) {
    return {.status = status};
  }
  const os::FileKind kind = os::infoOf(file.get()).value.kind;
  if (kind == os::FileKind::Folder) {
    return {.status = EISDIR};
  }
  const os::Descriptor descriptor = file.release();
  Stream* stream = make(descriptor, name);
  if (isForReading) {
    stream->reader_ = gcNew<Reader>(descriptor);
  } else {
    const Writer::Target target = kind == os::FileKind::File   ? Writer::Target::File
                                  : os::isTerminal(descriptor) ? Writer::Target::Terminal
                                                               : Writer::Target::Other;
    stream->writer_ = gcNew<Writer>(descriptor, target);
  }
  return {stream};
}

Stream* Stream::fromChild(os::OwnedDescriptor pipe, std::string_view name) {
  Stream* stream = make(pipe.release(), name);
  stream->reader_ = gcNew<Reader>(stream->descriptor_);
  return stream;
}

Stream* Stream::toChild(os::OwnedDescriptor pipe, Stream* answer, std::string_view name) {
  Stream* stream = make(pipe.release(), name);
  Reader* reader = answer != nullptr ? answer->reader_ : nullptr;
  stream->writer_ = gcNew<Writer>(stream->descriptor_, Writer::Target::Child, reader);
  return stream;
}

Stream* Stream::standardInput() {
  static constinit Stream* stream = nullptr;
  if (stream == nullptr) {
    stream = make(os::kStdin, kStdinName);
    stream->reader_ = &io::standardInput();
  }
  return stream;
}

void Stream::closeWhenUnreachable(const void* holder) {
  clearWhenUnreachable(isHeld_, holder);
}

os::Status Stream::write(std::string_view octets) {
  if (writer_ == nullptr) {
    (descriptor_ == os::kStdout ? print : printError)(octets);
    return 0;
  }
  if (failure_ != 0) {
    return std::exchange(failure_, 0);
  }
  StreamRegistry::noteWrite(this);
  return writer_->write(octets);
}

os::Status Stream::flush() {
  if (writer_ == nullptr) {
    io::flush();
    return 0;
  }
  const os::Status status = writer_->flush();
  return failure_ != 0 ? std::exchange(failure_, 0) : status;
}

os::Status Stream::close() {
  if (!isOpen()) {
    return 0;
  }
  os::Status status = 0;
  if (isForReading()) {
    reader_->stop();
  } else {
    status = flush();
  }
  writer_ = nullptr;
  os::OwnedDescriptor owned(isStandard() ? os::kNoDescriptor : descriptor_);
  descriptor_ = os::kNoDescriptor;
  return owned.close(status);
}

} // namespace pavo::io
