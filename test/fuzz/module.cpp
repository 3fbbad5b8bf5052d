// The library is written in Pavo, so this hands each input to a function in the evaluator: the one
// that ends the file PAVO_CHECKER.
#include "frontend/evaluator/evaluator.h"
#include "frontend/frontend.h"
#include "frontend/source/render.h"
#include "runtime/collections/text.h"
#include "runtime/control/call.h"
#include "runtime/syntax/writer.h"
#include "test/fuzz/files.h"
#include "test/fuzz/target.h"

#include <cstdint>
#include <utility>

namespace pavo::fuzz {
namespace {

// libFuzzer takes a change in these for new coverage.
[[gnu::section("__libfuzzer_extra_counters"), gnu::used]] std::uint8_t counters[1 << 14];

// The evaluator's own branches say little of those in Pavo, so this counts each pair of places that
// make one call after the other.
class Coverage final : public evaluator::Supervisor {
public:
  evaluator::Evaluator evaluator{this};

  bool step() override {
    const OriginId site = evaluator.activations.site();
    ++counters[(std::exchange(previous_, site) * 40503U ^ site) % std::size(counters)];
    return true;
  }

  bool isAtCompileTime() const override { return false; }
  bool hasFailed() const override { return false; }
  bool allows(const Builtin&, std::span<const Value>) override { return true; }
  bool replaces(const Builtin&) const override { return false; }
  Value valueOf(const Builtin& builtin) override { return builtinValue(builtin); }
  bool define(const core::Variable&) override { return false; }
  void noteEqualKeys(Kind, std::span<const Value>) override {}

private:
  OriginId previous_ = 0;
};

Value loadChecker() {
  static Files files({{"main.pavo", readFromDisk(PAVO_CHECKER)}});
  FrontendOptions options;
  options.libraryFolder = kLibraryFolder;
  static Frontend frontend(files, options);
  const core::Program* program = frontend.load("main.pavo");
  require(program != nullptr, "the checker compiles:\n" + render(frontend.diagnostics(), {}));
  static Coverage coverage;
  Value last;
  for (const core::Expr* statement : program->statements) {
    last = coverage.evaluator.run(*statement);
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
