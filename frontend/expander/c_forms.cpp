#include "frontend/expander/c_forms.h"

#include "frontend/core/build.h"
#include "frontend/core/children.h"
#include "frontend/expander/c_types.h"
#include "frontend/expander/effects.h"
#include "frontend/expander/expressions.h"
#include "frontend/expander/names.h"
#include "frontend/expander/session.h"
#include "runtime/collections/text.h"

#include <algorithm>

namespace pavo::expander {
namespace {

using foreign::Declaration;
using foreign::Type;

// What the header of a library could not call a function, in C or in C++.
constexpr std::string_view kReservedWords =
    " alignas alignof and asm auto bitand bitor bool break case catch char class compl concept"
    " const consteval constexpr constinit continue decltype default delete do double else enum"
    " explicit export extern false float for friend goto if inline int long mutable namespace new"
    " noexcept not nullptr operator or private protected public register requires restrict return"
    " short signed sizeof static struct switch template this throw true try typedef typeid typename"
    " typeof union unsigned using virtual void volatile while xor pavo_error ";

void recordUseOfC(const Form& form) {
  recordEffectUse(form.head(), builtin(BuiltinId::CCall), form.scope);
}

core::Call* callWithConstant(OriginId origin, BuiltinId callee, Value constant,
                             GcVector<core::Expr*> arguments) {
  arguments.insert(arguments.begin(), core::makeConstant(origin, constant));
  return core::makeCall(origin, core::makeReference(origin, builtin(callee)), std::move(arguments));
}

bool isCName(std::string_view text) {
  constexpr std::string_view kDigits = "0123456789";
  const auto fits = [&](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$' ||
           kDigits.find(c) != std::string_view::npos;
  };
  return !text.empty() && kDigits.find(text[0]) == std::string_view::npos &&
         std::ranges::all_of(text, fits);
}

bool checkSymbol(const Form& form, Value written, const std::string& symbol, Callee callee) {
  const bool isReserved =
      symbol == "main" ||
      (callee == Callee::Pavo && kReservedWords.find(' ' + symbol + ' ') != std::string_view::npos);
  if (isCName(symbol) && !isReserved) {
    return true;
  }
  form.scope.session->hasFailedMacro = true;
  form.scope
      .report<DiagnosticKind::BadCName>(written, abbreviate(text::makeString(symbol)),
                                        isReserved ? "it is taken" : "it is no identifier of C")
      .withHint(written.is(Kind::String) ? "" : "give the name in C with :name \"c_name\"");
  return false;
}

// `name result [type…] option…`
std::optional<Declaration> parseDeclaration(const Form& form, Callee callee) {
  const std::optional<Type> type = parseFunctionType(form, form[1], form[2], callee);
  if (!type) {
    return std::nullopt;
  }
  Value spelling = form[0];
  bool givesErrno = false;
  for (std::size_t index = 3; index < form.size(); ++index) {
    if (isKeyword(form[index], "errno") && callee == Callee::C) {
      givesErrno = true;
    } else if (!isKeyword(form[index], "name")) {
      form.reject(form[index], callee == Callee::C ? "expected :name or :errno" : "expected :name");
      return std::nullopt;
    } else if (++index == form.size()) {
      form.reject(form[index - 1], "this option has no value");
      return std::nullopt;
    } else if (spelling = form[index]; !form.expect(spelling, Kind::String, "a name as a string")) {
      return std::nullopt;
    }
  }
  std::string symbol;
  if (spelling.is(Kind::String)) {
    symbol = text::toStdString(spelling);
  } else {
    symbol = spell(spelling);
    std::ranges::replace(symbol, '-', '_');
  }
  if (!checkSymbol(form, spelling, symbol, callee)) {
    return std::nullopt;
  }
  return Declaration(symbol, *type, givesErrno, form.scope.origin);
}

// The written types that take an argument, which `pavoc doc` shows as the parameters.
GcVector<Value> argumentsAmong(Value parameters) {
  GcVector<Value> types = itemsOf(parameters);
  std::erase_if(
      types, [](Value type) { return isIdentifier(type, "&") || isKeyword(headOf(type), "out"); });
  return types;
}

core::Lambda* makeWrapper(Declaration declaration, const Name* name, std::size_t arity) {
  const OriginId origin = declaration.origin();
  auto* lambda = core::make<core::Lambda>(origin);
  lambda->name = name;
  GcVector<core::Expr*> arguments;
  while (arguments.size() < arity) {
    const Name* label = intern(fmt::format("argument-{}", arguments.size() + 1));
    auto* parameter = gcNew<core::Variable>(label, origin);
    lambda->parameters.push_back(core::makeBinder(origin, parameter));
    arguments.push_back(core::makeReference(origin, parameter));
  }
  lambda->body =
      callWithConstant(origin, BuiltinId::CCall, declaration.encoding(), std::move(arguments));
  return lambda;
}

bool binds(const core::Pattern& pattern, const core::Variable& variable) {
  const auto* binder = pattern.tryAs<core::BinderPattern>();
  bool isBound = binder && binder->variable == &variable;
  forEachChild(pattern, [&]<class Node>(const Node& child) {
    if constexpr (std::is_base_of_v<core::Pattern, Node>) {
      isBound = isBound || binds(child, variable);
    }
  });
  return isBound;
}

bool defines(const core::Expr& statement, const core::Variable& variable) {
  if (const auto* run = statement.tryAs<core::DefineFunctions>()) {
    return std::ranges::any_of(run->functions,
                               [&](const auto& function) { return function.first == &variable; });
  }
  const auto* definition = statement.tryAs<core::Define>();
  return definition && binds(*definition->pattern, variable);
}

// Null after an error.
core::Variable* findExported(Value name, Declaration declaration, const Scope& scope) {
  const Binding* binding = scope.resolve(name);
  if (!binding) {
    reportUnbound(name, scope);
    return nullptr;
  }
  if (binding->role == Binding::Role::Broken) {
    return nullptr;
  }
  if (!binding->variable || binding->variable->isMutable) {
    scope.report<DiagnosticKind::BadExport>(name, spell(name), binding->describe())
        .withHint("C can call a function that `defn` or `def` has defined");
    return nullptr;
  }
  const std::size_t count = declaration.type().parameters().size();
  if (!binding->arity.accepts(count)) {
    Diagnostic& error = scope.report<DiagnosticKind::ExportArity>(
        name, spell(name), binding->arity.describe("argument"), count);
    scope.session->addNote(error, binding->origin, "it is defined here");
    return nullptr;
  }
  return checkVariableUse(name, *binding, scope) ? binding->variable : nullptr;
}

core::Expr* expandAccess(const Form& form, BuiltinId access) {
  recordUseOfC(form);
  const std::optional<Type> type = parseStoredType(form, form[0]);
  GcVector<core::Expr*> operands = expandExpressions(form.from(1), form.scope);
  return type ? callWithConstant(form.scope.origin, access, type->encoding(), std::move(operands))
              : form.scope.failure();
}

} // namespace

core::Expr* defineExtern(const Form& form, Scope& scope, bool isToplevel) {
  recordUseOfC(form);
  if (!form.expectName(form[0])) {
    return nullptr;
  }
  const std::optional<Declaration> declaration = parseDeclaration(form, Callee::C);
  if (!declaration) {
    scope.bind(form[0]);
    return nullptr;
  }
  const GcVector<Value> arguments = argumentsAmong(form[2]);
  Binding& binding = scope.bindVariable(form[0], false, isToplevel);
  binding.arity = {arguments.size(), arguments.size()};
  binding.form = core::collect(Kind::Array, arguments);
  binding.foreign = declaration->encoding();

  auto* statement = core::make<core::DefineFunctions>(scope.origin);
  statement->functions = {
      {binding.variable, makeWrapper(*declaration, nameOf(form[0]), arguments.size())}};
  if (isToplevel) {
    scope.session->compileTime.declare(*binding.variable, {statement, nullptr});
  }
  return statement;
}

void defineStruct(const Form& form, Scope& scope) {
  recordUseOfC(form);
  if (!form.expectName(form[0])) {
    return;
  }
  const std::optional<Type> type = parseStruct(form, form[1]);
  Binding& binding = scope.bind(form[0]);
  if (type) {
    binding.role = Binding::Role::CType;
    binding.foreign = type->encoding();
  }
}

void requestLibrary(const Form& form) {
  recordUseOfC(form);
  if (!form.expect(form[0], Kind::String, "the name of a library")) {
    return;
  }
  const std::string name = text::toStdString(form[0]);
  if (name.empty() || name.find_first_of(std::string_view("/\0", 2)) != std::string::npos) {
    form.reject(form[0], "expected a name such as \"z\" for libz; a path goes in `--link`");
  } else if (!form.scope.module->file) {
    form.reject(form.whole, "it needs a file to belong to");
  } else {
    form.scope.session->program->linkage.libraries.push_back({intern(name), form.scope.origin});
  }
}

void declareExportToC(const Form& form) {
  recordUseOfC(form);
  const std::optional<Declaration> declaration =
      form.expectName(form[0]) ? parseDeclaration(form, Callee::Pavo) : std::nullopt;
  if (declaration) {
    form.scope.module->exportsToC.emplace_back(form[0], *declaration);
  }
}

void resolveExportsToC(const Scope& end, GcVector<core::Expr*>& statements) {
  GcVector<Declaration>& all = end.session->program->linkage.exports;
  for (const auto& [name, declaration] : std::exchange(end.module->exportsToC, {})) {
    Scope scope = end;
    scope.origin = declaration.origin();
    const std::string symbol = declaration.symbol();
    if (const auto twin = std::ranges::find(all, symbol, &Declaration::symbol); twin != all.end()) {
      Diagnostic& error = scope.report<DiagnosticKind::BadCName>(
          name, abbreviate(text::makeString(symbol)), "it is taken");
      scope.session->addNote(error, twin->origin(), "it is first exported here");
      continue;
    }
    core::Variable* function = findExported(name, declaration, scope);
    if (!function) {
      continue;
    }
    all.push_back(declaration);
    const auto definition = std::ranges::find_if(
        statements, [&](const core::Expr* statement) { return defines(*statement, *function); });
    statements.insert(definition != statements.end() ? definition + 1 : statements.begin(),
                      callWithConstant(scope.origin, BuiltinId::CExport, declaration.encoding(),
                                       {core::makeReference(scope.origin, function)}));
  }
}

void callCDirectly(core::Call& call, const Binding& callee) {
  if (callee.variable && !callee.foreign.is(Kind::Nil) &&
      callee.arity.accepts(call.arguments.size())) {
    call = *callWithConstant(call.origin, BuiltinId::CCall, callee.foreign, call.arguments);
  }
}

core::Expr* expandCLoad(const Form& form) {
  return expandAccess(form, BuiltinId::CLoad);
}

core::Expr* expandCStore(const Form& form) {
  return expandAccess(form, BuiltinId::CStore);
}

core::Expr* expandCSize(const Form& form) {
  recordUseOfC(form);
  const std::optional<Type> type = parseStoredType(form, form[0]);
  return type ? core::makeConstant(form.scope.origin, Value::integer(Int(type->size())))
              : form.scope.failure();
}

core::Expr* expandCCallback(const Form& form) {
  recordUseOfC(form);
  const OriginId origin = form.scope.origin;
  const std::optional<Type> type = parseFunctionType(form, form[0], form[1], Callee::Pavo);
  core::Expr* function = expandExpression(form[2], form.scope);
  if (!type) {
    return form.scope.failure();
  }
  return callWithConstant(origin, BuiltinId::CCallback,
                          Declaration("", *type, false, origin).encoding(), {function});
}

} // namespace pavo::expander
