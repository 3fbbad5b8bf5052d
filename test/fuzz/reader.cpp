// Any bytes decode and read, every place lies in the text, and what was read survives `write`.
#include "runtime/syntax/reader.h"

#include "runtime/collections/order.h"
#include "runtime/syntax/decode.h"
#include "runtime/syntax/writer.h"
#include "test/fuzz/target.h"

namespace pavo::fuzz {
namespace {

class PlaceChecker final : public syntax::Listener {
public:
  explicit PlaceChecker(std::string_view text) : text_(text) {}

  OriginId locate(syntax::Range range) override {
    check(range);
    return ++origins_;
  }
  void error(syntax::Problem problem) override {
    check(problem.range);
    hasFailed_ = true;
  }
  void warning(syntax::Problem problem) override { check(problem.range); }
  void comment(syntax::Range range) override { check(range); }

  bool hasFailed() const { return hasFailed_; }

private:
  void check(syntax::Range range) const {
    require(range.begin <= range.end && range.end <= text_.size(), "a range lies in the text");
  }

  std::string_view text_;
  OriginId origins_ = 0;
  bool hasFailed_ = false;
};

} // namespace

void tryInput(std::string_view input) {
  const syntax::DecodedSource source = syntax::decodeSource(input);
  PlaceChecker checker(source.text);
  if (source.problem) {
    return checker.error(*source.problem);
  }
  const GcVector<Value> forms = syntax::readAll(source.text, checker);
  const bool isOneForm = !checker.hasFailed() && forms.size() == 1;
  require(syntax::readOne(source.text).has_value() == isOneForm, "`read` agrees with the compiler");
  if (checker.hasFailed()) {
    return;
  }
  for (const Value form : forms) {
    Buffer written;
    require(syntax::appendWritten(written, form), "what was read can be written");
    const std::optional<Value> again = syntax::readOne(written.view());
    require(again && equal(*again, form), "what was written reads as the same value");
  }
}

} // namespace pavo::fuzz
