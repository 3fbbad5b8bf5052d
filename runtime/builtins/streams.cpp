// The builtins on streams, and on stdin, which is one.
#include "runtime/builtins/define.h"
#include "runtime/builtins/handles.h"
#include "runtime/builtins/iterator.h"
#include "runtime/builtins/system_names.h"
#include "runtime/collections/runs.h"
#include "runtime/value/name.h"
#include "runtime/value/unicode.h"

namespace pavo::builtins {
namespace {

template <class T>
struct Choice {
  Value keyword;
  T meaning;
};

template <class T>
std::optional<T> choose(Value keyword, std::initializer_list<Choice<T>> choices) {
  for (const Choice<T>& choice : choices) {
    if (choice.keyword.payload == keyword.payload) {
      return choice.meaning;
    }
  }
  return std::nullopt;
}

Value streamError(std::string_view name, os::Status status) {
  return ioError(text::makeString(name), status);
}

Value nextLine(io::Reader& reader, std::string_view name) {
  const auto [line, status] = reader.readLine();
  if (status != 0) {
    return streamError(name, status);
  }
  if (!line) {
    return Value::nil();
  }
  if (!syntax::isUtf8(*line)) {
    const std::string_view source = name == io::kStdinName ? "stdin" : name;
    return errors::utf8(text::makeString(source), reader.linesRead());
  }
  return text::makeString(*line);
}

Value restOfStdin() {
  const auto [rest, status] = io::standardInput().readRest();
  return status == 0 ? text::makeBytes(rest) : streamError(io::kStdinName, status);
}

Value openStream(Value path, os::OpenMode mode) {
  const auto [stream, status] = resultAtPath(
      path, [&](const char* name) { return io::Stream::open(name, mode, escapeName(name)); });
  return status == 0 ? makeHandle(stream) : ioError(path, status);
}

Value openInMode(Value path, Value mode) {
  using enum os::OpenMode;
  const auto chosen =
      choose<os::OpenMode>(mode, {{"read"_kw, Read}, {"write"_kw, Write}, {"append"_kw, Append}});
  return chosen ? openStream(path, *chosen) : errors::lookup(mode);
}

enum class Purpose : bool { Reading, Writing };

// Calls `action` with the stream behind `handle`, if that is open for that purpose.
template <class Action>
Value withStream(Value handle, Purpose purpose, Action action) {
  io::Stream* stream = asStream(handle);
  if (stream == nullptr) {
    return errors::type("stream"_kw, handle);
  }
  if (stream->isOpen() && stream->isForReading() == (purpose == Purpose::Reading)) {
    return action(*stream);
  }
  const std::string_view cause = !stream->isOpen()        ? "The stream is closed"
                                 : stream->isForReading() ? "The stream is only for reading"
                                                          : "The stream is only for writing";
  return errors::io(text::makeString(stream->name()), cause);
}

Value outcomeOn(const io::Stream& stream, os::Status status) {
  return status == 0 ? Value::nil() : streamError(stream.name(), status);
}

Value readLineOfStream(Value handle) {
  return withStream(handle, Purpose::Reading,
                    [](io::Stream& stream) { return nextLine(stream.reader(), stream.name()); });
}

Value readStream(Value handle, Int count) {
  return withStream(handle, Purpose::Reading, [&](io::Stream& stream) {
    const auto [octets, status] = stream.reader().read(static_cast<std::size_t>(count));
    return octets.empty() && count > 0 ? outcomeOn(stream, status) : text::makeBytes(octets);
  });
}

Value writeStream(Value handle, Value stringOrBytes) {
  return withStream(handle, Purpose::Writing, [&](io::Stream& stream) {
    for (const std::string_view run : text::Runs(stringOrBytes)) {
      if (const os::Status status = stream.write(run)) {
        return outcomeOn(stream, status);
      }
    }
    return Value::nil();
  });
}

Value flushStream(Value handle) {
  return withStream(handle, Purpose::Writing,
                    [](io::Stream& stream) { return outcomeOn(stream, stream.flush()); });
}

Value closeStream(Value handle) {
  io::Stream* stream = asStream(handle);
  return stream != nullptr ? outcomeOn(*stream, stream->close())
                           : errors::type("stream"_kw, handle);
}

struct LineSource {
  Value handle;

  std::optional<Value> next() const {
    io::Stream& stream = *asStream(handle);
    const Value line = nextLine(stream.reader(), stream.name());
    if (!line.is(Kind::Nil)) {
      return line;
    }
    static_cast<void>(stream.close()); // all of it has been read, so nothing can be lost
    return std::nullopt;
  }
};

Value linesOfFile(Value path) {
  const Value handle = openStream(path, os::OpenMode::Read);
  return handle.isThrown() ? handle : makeIterator(LineSource{handle});
}

Value isTerminal(Value which) {
  const auto chosen = choose<os::Descriptor>(
      which, {{"in"_kw, os::kStdin}, {"out"_kw, os::kStdout}, {"err"_kw, os::kStderr}});
  return chosen ? Value::boolean(os::isTerminal(*chosen)) : errors::lookup(which);
}

} // namespace

PAVO_DEFINE(ReadLine, [] { return nextLine(io::standardInput(), io::kStdinName); });
PAVO_DEFINE(ReadStdin, restOfStdin);
PAVO_DEFINE(Stdin, handleOfStdin);
PAVO_DEFINE(IsTerminal, isTerminal);
PAVO_DEFINE(FileOpen, openInMode);
PAVO_DEFINE(FileLines, linesOfFile);
PAVO_DEFINE(StreamLine, readLineOfStream);
PAVO_DEFINE(StreamRead, readStream);
PAVO_DEFINE(StreamWrite, writeStream);
PAVO_DEFINE(StreamFlush, flushStream);
PAVO_DEFINE(StreamClose, closeStream);

} // namespace pavo::builtins
