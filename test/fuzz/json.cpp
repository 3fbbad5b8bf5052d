// `json/parse` is written in Pavo, so this hands each input to Inputs/json.pavo in the evaluator.
#include "frontend/evaluator/evaluator.h"
#include "frontend/frontend.h"
#include "frontend/source/render.h"
#include "runtime/collections/text.h"
#include "runtime/control/call.h"
#include "runtime/syntax/writer.h"
#include "test/fuzz/files.h"
#include "test/fuzz/target.h"

namespace pavo::fuzz {
namespace {

Value loadChecker() {
  static Files files({{"main.pavo", readFromDisk(PAVO_ROOT "/test/fuzz/Inputs/json.pavo")}});
  FrontendOptions options;
  options.libraryFolder = kLibraryFolder;
  static Frontend frontend(files, options);
  const core::Program* program = frontend.load("main.pavo");
  require(program != nullptr, "the checker compiles:\n" + render(frontend.diagnostics(), {}));
  static evaluator::Evaluator evaluator;
  Value last;
  for (const core::Expr* statement : program->statements) {
    last = evaluator.run(*statement);
  }
  return last;
}

} // namespace

void tryInput(std::string_view input) {
  static const Value checker = loadChecker();
  const Value bytes = text::makeBytes(input);
  const Value result = call(checker, {&bytes, 1});
  require(!result.isThrown(), syntax::repr(result.caught()));
}

} // namespace pavo::fuzz
