#include "frontend/tests.h"

#include "frontend/core/build.h"
#include "frontend/expander/session.h"
#include "runtime/collections/text.h"
#include "runtime/syntax/decode.h"
#include "runtime/syntax/writer.h"

namespace pavo {
namespace {

// (if (~test-start INDEX)
//   (try (do (TEST) (~test-end HEADING)) thrown (~test-end HEADING thrown)))
core::Expr* makeRunner(core::Lambda& test, Int index, Value heading) {
  const OriginId origin = test.origin;
  const auto call = [origin](BuiltinId id, GcVector<core::Expr*> arguments) {
    return core::makeCall(origin, core::makeReference(origin, builtin(id)), std::move(arguments));
  };
  auto* thrown = gcNew<core::Variable>(intern("thrown"), origin);
  auto* attempt = core::make<core::Try>(origin);
  attempt->body =
      core::makeBlock(origin, {core::makeCall(origin, &test, {}),
                               call(BuiltinId::TestEnd, {core::makeConstant(origin, heading)})});
  attempt->handlers = {{core::makeBinder(origin, thrown),
                        call(BuiltinId::TestEnd, {core::makeConstant(origin, heading),
                                                  core::makeReference(origin, thrown)})}};

  auto* runner = core::make<core::If>(origin);
  runner->test = call(BuiltinId::TestStart, {core::makeConstant(origin, Value::integer(index))});
  runner->then = attempt;
  runner->otherwise = core::makeConstant(origin);
  return runner;
}

} // namespace

std::vector<std::string> addTests(expander::Session& session) {
  std::vector<std::string> headings;
  for (const auto& [name, body] : session.tests) {
    if (text::toStdString(name).find(session.options.testFilter) == std::string::npos) {
      continue;
    }
    // A file's name need not be UTF-8, as a string must.
    const std::string place =
        syntax::decodeSource(toString(session.sources.placeOf(body->origin))).text;
    const Int index = std::ssize(headings);
    headings.push_back(fmt::format("FAIL {}: {}", place, syntax::repr(name)));
    body->name = intern("deftest");
    session.program->statements.push_back(
        makeRunner(*body, index, text::makeString(headings.back()).shared()));
  }
  return headings;
}

} // namespace pavo
