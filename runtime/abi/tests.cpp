// The builtins that `pavoc test` puts around each test. They are in this folder because the report
// of a failure needs the trail of the throw that has just been caught.
#include "runtime/abi/throw_trail.h"
#include "runtime/builtins/define.h"
#include "runtime/collections/order.h"
#include "runtime/collections/sorted.h"
#include "runtime/collections/text.h"
#include "runtime/os/environment.h"
#include "runtime/os/files.h"
#include "runtime/process/abridge.h"
#include "runtime/process/program.h"
#include "runtime/process/test_journal.h"
#include "runtime/system/ending.h"
#include "runtime/system/output.h"
#include "runtime/value/name.h"

#include <fmt/format.h>

#include <charconv>

namespace pavo::builtins {
namespace {

// Also ends the line that the program has begun, so that what is said of the test starts its own.
void addToJournal(char mark) {
  io::flush();
  io::print(io::isMidLine() ? "\n" : "");
  io::flush();
  const std::string path(os::environmentVariable(journal::kPathVariable).value_or(""));
  const auto [file, status] = os::openFile(path.c_str(), os::OpenMode::Append);
  if (status != 0 || os::writeAll(file.get(), {&mark, 1}) != 0) {
    fatal("cannot write the journal of the tests");
  }
}

bool startTest(Int index) {
  const std::string_view text = os::environmentVariable(journal::kSkippedVariable).value_or("");
  Int skipped = 0;
  std::from_chars(text.data(), text.data() + text.size(), skipped);
  if (index >= skipped) {
    addToJournal(journal::kStarted);
  }
  return index >= skipped;
}

// Nothing unless it is what a failed assertion throws.
std::optional<Value> assertionIn(Value thrown) {
  const std::optional<Value> tag =
      thrown.is(Kind::Map) ? sorted::find(thrown, "tag"_kw) : std::nullopt;
  return tag && equal(*tag, "err-assert"_kw) ? sorted::find(thrown, "form"_kw) : std::nullopt;
}

std::string describeAssertion(Value form, Value thrown, CallList& calls) {
  // A test is called from the toplevel, so these two would say nothing new.
  constexpr std::size_t kCallsOfEveryTest = 2;

  const CallPlace& place = calls.innermost();
  Buffer report;
  report.append(fmt::format("{}:{}:{}: assertion failed: ", place.file, place.line, place.column));
  appendAbridged(report, form);
  report.append('\n');
  for (const std::string_view key : {"left", "right", "got", "expected", "thrown", "returned"}) {
    if (const std::optional<Value> value = sorted::find(thrown, keyword(key))) {
      report.append(fmt::format("{:>10}: ", key));
      appendAbridged(report, *value);
      report.append('\n');
    }
  }
  if (calls.size() > kCallsOfEveryTest) {
    calls.write([](void* out, std::string_view text) { static_cast<Buffer*>(out)->append(text); },
                &report);
  }
  return std::string(report.view());
}

void endTest(Value heading, std::optional<Value> thrown) {
  addToJournal(thrown ? journal::kFailed : journal::kPassed);
  if (!thrown) {
    return;
  }
  CallList calls;
  listTrailOfThrow(calls);
  const std::optional<Value> form = assertionIn(*thrown);
  io::print(fmt::format("{}\n{}", text::toStdString(heading),
                        form ? describeAssertion(*form, *thrown, calls)
                             : describeUncaught(*thrown, calls)));
}

} // namespace

PAVO_DEFINE(TestStart, startTest);
PAVO_DEFINE(TestEnd, endTest);

} // namespace pavo::builtins
