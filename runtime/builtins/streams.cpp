// The effects on stdin, stdout and stderr.
#include "runtime/builtins/define.h"
#include "runtime/builtins/system_names.h"
#include "runtime/collections/runs.h"
#include "runtime/syntax/writer.h"
#include "runtime/system/output.h"
#include "runtime/system/reader.h"
#include "runtime/value/unicode.h"

namespace pavo::builtins {
namespace {

using Stream = void(std::string_view);

template <Stream* Write>
void writeRuns(Value stringOrBytes) {
  for (const std::string_view run : text::Runs(stringOrBytes)) {
    Write(run);
  }
}

// Short pieces are gathered, so that a line is one write. Long strings are not copied.
template <Stream* Write, bool EndsLine>
void print(Arguments pieces) {
  constexpr Int kMostOctetsGathered = 4096;
  Buffer gathered;
  for (const Value piece : pieces) {
    if (piece.is(Kind::String) && text::octetCount(piece) > kMostOctetsGathered) {
      Write(gathered.view());
      gathered.truncate(0);
      writeRuns<Write>(piece);
    } else {
      syntax::appendDisplayed(gathered, piece);
    }
  }
  if (EndsLine) {
    gathered.append('\n');
  }
  Write(gathered.view());
}

Value inputError(os::Status status) {
  return ioError(text::makeString("/dev/stdin"), status);
}

Value readLine() {
  const auto [line, status] = io::standardInput().readLine();
  if (status != 0) {
    return inputError(status);
  }
  if (!line) {
    return Value::nil();
  }
  if (!syntax::isUtf8(*line)) {
    return errors::utf8(text::makeString("stdin"), io::standardInput().linesRead());
  }
  return text::makeString(*line);
}

Value readRest() {
  const auto [rest, status] = io::standardInput().readRest();
  return status == 0 ? text::makeBytes(rest) : inputError(status);
}

} // namespace

PAVO_DEFINE(Print, print<io::print, false>);
PAVO_DEFINE(Println, print<io::print, true>);
PAVO_DEFINE(Eprint, print<io::printError, false>);
PAVO_DEFINE(Eprintln, print<io::printError, true>);
PAVO_DEFINE(WriteBytes, writeRuns<io::print>);
PAVO_DEFINE(Flush, io::flush);
PAVO_DEFINE(ReadLine, readLine);
PAVO_DEFINE(ReadStdin, readRest);

} // namespace pavo::builtins
