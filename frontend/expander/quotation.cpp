#include "frontend/expander/quotation.h"

#include "frontend/core/build.h"
#include "frontend/expander/expressions.h"
#include "frontend/expander/limits.h"
#include "frontend/expander/session.h"
#include "frontend/expander/special_forms.h"
#include "runtime/collections/origin.h"
#include "runtime/collections/sequence.h"
#include "runtime/collections/text.h"

#include <map>

namespace pavo::expander {
namespace {

Value stripAtom(Value atom, const Scope& scope) {
  if (atom.is(Kind::Function)) {
    return builtinValue(*asBuiltin(atom));
  }
  if (scope.session->isSealed(atom)) {
    return contentOf(atom);
  }
  if (!atom.isSequence()) {
    return withOrigin(atom, 0);
  }
  if (!scope.charge(text::octetCount(atom) / limits::kBytesPerStep)) {
    return Value::nil();
  }
  const std::string octets = text::toStdString(atom);
  return (atom.is(Kind::String) ? text::makeString(octets) : text::makeBytes(octets)).shared();
}

// Copies `form` without the origins of its collections, and with each atom replaced.
template <class Replace>
Value rebuild(Value form, Scope scope, const Replace& replace) {
  if (!isCompound(form)) {
    return scope.charge(limits::kStepsPerAtom) ? replace(form) : Value::nil();
  }
  if (!scope.enter(form)) {
    return Value::nil();
  }
  GcVector<Value> items = itemsOf(form);
  for (Value& item : items) {
    item = rebuild(item, scope, replace);
  }
  return core::collect(form.kind(), items);
}

core::Expr* callBuiltin(OriginId origin, BuiltinId id, GcVector<core::Expr*> arguments) {
  return core::makeCall(origin, core::makeReference(origin, builtin(id)), std::move(arguments));
}

// A balanced tree of calls, so that any number of splices stays shallow.
core::Expr* concatenate(OriginId origin, std::span<core::Expr* const> arrays) {
  if (arrays.size() == 1) {
    return arrays[0];
  }
  const std::size_t half = (arrays.size() + 1) / 2;
  return callBuiltin(
      origin, BuiltinId::ArrConcat,
      {concatenate(origin, arrays.first(half)), concatenate(origin, arrays.subspan(half))});
}

// Turns an application into an array. Anything else is left for `arr-concat` to accept or refuse.
core::Expr* asArray(OriginId origin, core::Expr* value) {
  auto* items = gcNew<core::Variable>(intern("items"), origin);
  auto* other = gcNew<core::Variable>(intern("other"), origin);
  auto* application = core::make<core::SequencePattern>(origin);
  application->sequenceKind = Kind::Application;
  application->rest = core::makeBinder(origin, items);
  auto* choice = core::make<core::Case>(origin);
  choice->subject = value;
  choice->arms = {{application, core::makeReference(origin, items)},
                  {core::makeBinder(origin, other), core::makeReference(origin, other)}};
  return choice;
}

class Quasiquote {
public:
  explicit Quasiquote(const Form& form) : form_(form) {}

  core::Expr* expand() {
    core::Expr* value = build(form_[0], 1, form_.scope);
    statements_.push_back(value);
    return core::makeBlock(form_.scope.origin, std::move(statements_));
  }

private:
  enum class Marker : std::uint8_t { None, Quasiquote, Unquote, Splice, FreshName };

  static Marker markerOf(Value form) {
    if (!form.is(Kind::Application) || countOf(form) != 2) {
      return Marker::None;
    }
    const Value head = headOf(form);
    if (isIdentifier(head, "quasiquote")) {
      return Marker::Quasiquote;
    }
    if (isKeyword(head, "unquote")) {
      return Marker::Unquote;
    }
    if (isKeyword(head, "unquote-splice")) {
      return Marker::Splice;
    }
    return isKeyword(head, "fresh-name") ? Marker::FreshName : Marker::None;
  }

  // `level` counts the quasiquotes around `form`, less the unquotes.
  core::Expr* build(Value form, int level, Scope scope) {
    if (!scope.enter(form)) {
      return scope.failure();
    }
    if (!isCompound(form)) {
      return quote(form, scope);
    }
    const Marker marker = markerOf(form);
    if (marker == Marker::None || marker == Marker::Quasiquote) {
      return buildCompound(form, marker == Marker::None ? level : level + 1, scope);
    }
    if (level > 1) {
      return buildCompound(form, marker == Marker::FreshName ? level : level - 1, scope);
    }
    const Value operand = seq::get(form, 1);
    if (marker == Marker::Unquote) {
      return expandExpression(operand, scope);
    }
    if (marker == Marker::Splice) {
      form_.reject(form, "`@~` can only splice into an array or an application").withHint("");
      return scope.failure();
    }
    return form_.expectName(operand) ? freshName(operand, scope) : scope.failure();
  }

  core::Expr* buildCompound(Value form, int level, const Scope& scope) {
    const OriginId origin = scope.origin;
    GcVector<core::Expr*> arrays;
    GcVector<core::Expr*> run; // the items since the last splice
    const auto endRun = [&] {
      arrays.push_back(core::makeCollection(origin, Kind::Array, std::exchange(run, {})));
    };
    for (const Value item : itemsOf(form)) {
      if (level > 1 || !form.isSequence() || markerOf(item) != Marker::Splice) {
        run.push_back(build(item, level, scope));
        continue;
      }
      if (!run.empty()) {
        endRun();
      }
      arrays.push_back(asArray(scope.placeOf(item), expandExpression(seq::get(item, 1), scope)));
    }
    if (arrays.empty()) {
      return core::makeCollection(origin, form.kind(), std::move(run), true);
    }
    if (!run.empty() || arrays.size() == 1) {
      endRun();
    }
    core::Expr* array = concatenate(origin, arrays);
    return form.is(Kind::Array) ? array : callBuiltin(origin, BuiltinId::ArrToApp, {array});
  }

  core::Expr* freshName(Value name, const Scope& scope) {
    const OriginId origin = scope.origin;
    core::Variable*& variable = freshNames_[scope.session->hygiene.keyOf(name)];
    if (!variable) {
      variable = gcNew<core::Variable>(nameOf(name), origin);
      statements_.push_back(core::makeDefine(origin, core::makeBinder(origin, variable),
                                             callBuiltin(origin, BuiltinId::Symbol, {})));
    }
    return core::makeReference(origin, variable);
  }

  const Form& form_;
  GcVector<core::Expr*> statements_;
  std::map<Key, core::Variable*, std::less<>, GcAllocator<std::pair<const Key, core::Variable*>>>
      freshNames_;
};

} // namespace

Value stripOrigins(Value form, const Scope& scope) {
  return rebuild(form, scope, [&](Value atom) { return stripAtom(atom, scope); });
}

Value makeTemplate(Value form, const Scope& scope) {
  return rebuild(form, scope, [&](Value atom) {
    if (isName(atom) && scope.charge(limits::kStepsPerForm)) {
      scope.resolve(atom, true); // for the index of names
      return scope.session->hygiene.quote(atom, scope.environment, *scope.module);
    }
    return atom.kind() >= Kind::Function ? atom : stripAtom(atom, scope);
  });
}

core::Expr* quote(Value form, const Scope& scope) {
  bool differs = false;
  const Value stripped = rebuild(form, scope, [&](Value atom) {
    differs |= isName(atom) || atom.kind() >= Kind::Function;
    return stripAtom(atom, scope);
  });
  core::Constant* constant = core::makeConstant(scope.origin, stripped);
  const bool canRunInMacro = scope.stage > 0 || scope.module->file != nullptr;
  if (differs && canRunInMacro) {
    constant->compileTimeValue = makeTemplate(form, scope);
  }
  return constant;
}

Value adoptForm(Value value, const Scope& scope, GcVector<Value>& names) {
  return rebuild(value, scope, [&](Value atom) {
    if (isName(atom)) {
      names.push_back(atom);
      return withOrigin(atom, scope.origin);
    }
    return atom.kind() >= Kind::Function ? makeOpaque(scope.session->seal, atom)
                                         : withOrigin(atom, 0);
  });
}

core::Expr* expandSfQuote(const Form& form) {
  return quote(form[0], form.scope);
}

core::Expr* expandQuasiquote(const Form& form) {
  return Quasiquote(form).expand();
}

} // namespace pavo::expander
