#include "frontend/expander/stamp.h"

#include "frontend/core/build.h"
#include "frontend/expander/limits.h"
#include "frontend/expander/session.h"
#include "runtime/collections/branch.h"
#include "runtime/collections/origin.h"

namespace pavo::expander {
namespace {

class Stamper {
public:
  Stamper(std::uint32_t expansion, const Scope& scope)
      : scope_(scope), session_(*scope.session), hygiene_(session_.hygiene), index_(expansion),
        expansion_(hygiene_.expansion(expansion)), span_(session_.sources.spanOf(scope.origin)) {}

  std::optional<Value> run(Value result) {
    const Value stamped = stamp(result, 0);
    for (auto& [kept, lost] : expansion_.mergedNames) {
      kept = stampName(kept);
      lost = stampName(lost);
    }
    return hasFailed_ ? std::nullopt : std::optional(stamped);
  }

private:
  Value stamp(Value form, std::uint32_t depth) {
    hasFailed_ = hasFailed_ || !scope_.charge(limits::kStepsPerAtom);
    if (hasFailed_) {
      return Value::nil();
    }
    if (isName(form)) {
      return stampName(form);
    }
    if (isCompound(form)) {
      return originOf(form) != 0 ? form : stampCompound(form, depth);
    }
    if (form.kind() >= Kind::Function && !asBuiltin(form) && !session_.isSealed(form)) {
      session_
          .report<DiagnosticKind::NotAForm>(scope_.origin, spell(expansion_.name),
                                            describe(form.kind()))
          .withHint("it exists only at compile time; give a form that makes one, or names one");
      hasFailed_ = true;
    }
    return form;
  }

  Value stampCompound(Value form, std::uint32_t depth) {
    if (depth > limits::kNesting) {
      session_.reportLimit<DiagnosticKind::NestingLimit>(scope_.origin, limits::kNesting);
    }
    if (!scope_.charge(limits::kStepsPerForm + countOf(form))) {
      hasFailed_ = true;
      return Value::nil();
    }
    GcVector<Value> items = itemsOf(form);
    for (Value& item : items) {
      item = stamp(item, depth + 1);
    }
    const OriginId origin = session_.sources.addOrigin({spanFor(headOf(form)), index_});
    return withOrigin(core::collect(form.kind(), items), origin).shared();
  }

  // A call that a macro builds around a function that the user named, such as a step of `->`, is
  // better placed there than at the macro's own call.
  Span spanFor(Value head) const {
    const Origin& origin = session_.sources.origin(originOf(head));
    Span span = origin.span;
    if (!head.is(Kind::Identifier) || !span.file || origin.expansion != 0 || origin.history != 0) {
      return span_;
    }
    if (span.begin > 0 && span.file->text()[span.begin - 1] == '(') {
      --span.begin;
    }
    return span;
  }

  Value stampName(Value name) {
    const OriginId old = originOf(name);
    if (old != 0 && !hygiene_.historyOf(old).isTemplate) {
      return name;
    }
    OriginId& origin = nameOrigins_[old];
    if (origin == 0) {
      hasFailed_ = hasFailed_ || !scope_.charge(limits::kStepsPerForm);
      const std::uint32_t history = hygiene_.add(old != 0 ? marked(old) : asAtCall());
      origin = session_.sources.addOrigin({span_, index_, history});
    }
    return withOrigin(name, origin);
  }

  // The templates of one file share a mark, so a macro's helpers can use its binders.
  History marked(OriginId templateOrigin) {
    History history = hygiene_.historyOf(templateOrigin);
    std::uint32_t& mark = marks_[{history.module, hygiene_.historyOf(history.quoted).mark}];
    if (mark == 0) {
      mark = hygiene_.newMark();
    }
    history.mark = mark;
    history.isTemplate = false;
    return history;
  }

  // For a name that was made from a string.
  History asAtCall() const {
    History history = hygiene_.historyOf(originOf(expansion_.name));
    addAuthors(history.authors, expansion_.macro->authors);
    return history;
  }

  const Scope& scope_;
  Session& session_;
  Hygiene& hygiene_;
  std::uint32_t index_;
  Expansion& expansion_;
  Span span_;
  std::map<OriginId, OriginId> nameOrigins_;
  std::map<std::pair<const Module*, std::uint32_t>, std::uint32_t> marks_;
  bool hasFailed_ = false;
};

} // namespace

std::optional<Value> stampResult(Value result, std::uint32_t expansion, const Scope& scope) {
  return Stamper(expansion, scope).run(result);
}

} // namespace pavo::expander
