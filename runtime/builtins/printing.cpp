// The effects on stdout and stderr.
#include "runtime/builtins/define.h"
#include "runtime/collections/runs.h"
#include "runtime/syntax/writer.h"
#include "runtime/system/output.h"

namespace pavo::builtins {
namespace {

using Printer = void(std::string_view);

template <Printer* Write>
void writeRuns(Value stringOrBytes) {
  for (const std::string_view run : text::Runs(stringOrBytes)) {
    Write(run);
  }
}

// Short pieces are gathered, so that a line is one write. Long strings are not copied.
template <Printer* Write, bool EndsLine>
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

} // namespace

PAVO_DEFINE(Print, print<io::print, false>);
PAVO_DEFINE(Println, print<io::print, true>);
PAVO_DEFINE(Eprint, print<io::printError, false>);
PAVO_DEFINE(Eprintln, print<io::printError, true>);
PAVO_DEFINE(WriteBytes, writeRuns<io::print>);
PAVO_DEFINE(Flush, io::flush);

} // namespace pavo::builtins
