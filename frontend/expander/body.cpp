#include "frontend/expander/body.h"

#include "frontend/core/build.h"
#include "frontend/expander/c_forms.h"
#include "frontend/expander/expressions.h"
#include "frontend/expander/features.h"
#include "frontend/expander/imports.h"
#include "frontend/expander/names.h"
#include "frontend/expander/patterns.h"
#include "frontend/expander/quotation.h"
#include "frontend/expander/session.h"
#include "runtime/collections/branch.h"

#include <algorithm>

namespace pavo::expander {
namespace {

// Whether the first operand of a `let` reads like another Lisp's list of bindings.
bool resemblesBindingList(Value pattern) {
  if (pattern.is(Kind::Application)) {
    return isCompound(headOf(pattern));
  }
  if (!pattern.is(Kind::Array) || countOf(pattern) == 0 || countOf(pattern) % 2 != 0) {
    return false;
  }
  const GcVector<Value> items = itemsOf(pattern);
  return isName(items[0]) && !isName(items[1]);
}

bool continuesRun(FormId id) {
  return id == FormId::Defn || id == FormId::Defstatic || id == FormId::Deftest;
}

Authors authorsOfMacro(const Form& form) {
  Authors authors{form.scope.module};
  if (const Binding* maker = form.scope.session->hygiene.expansionOf(form.scope.origin).macro) {
    addAuthors(authors, maker->authors);
  }
  return authors;
}

bool checkNameAndDoc(const Form& form) {
  return form.expectName(form[0]) &&
         (form.size() < 3 || form.expect(form[2], Kind::String, "a doc string"));
}

// So that remarks leave a record's setters alone, say, as they do the rest of the library.
void markIfLibraryMade(const Binding& function, const Scope& definition) {
  Session& session = *definition.session;
  const Binding* macro = session.hygiene.expansionOf(definition.origin).macro;
  if (macro && macro->module->file && macro->module->file->role() == SourceFile::Role::Library) {
    session.sources.markLibraryMade(definition.origin);
    session.sources.markLibraryMade(function.origin);
  }
}

} // namespace

void PendingFunction::expand() {
  if (state != State::Waiting) {
    return;
  }
  state = State::Expanding;
  const Diagnostics& diagnostics = scope.session->diagnostics;
  const std::size_t failures = diagnostics.failureCount();
  scope.environment = *runEnvironment;
  lambda = expandLambda(syntax, scope);
  lambda->isDefn = true;
  state = diagnostics.failureCount() == failures ? State::Expanded : State::Failed;
}

Body::Body(const Scope& scope, Level level)
    : scope_(scope), level_(level), firstDiagnostic_(scope.session->diagnostics.all().size()) {}

void Body::add(Value written, Scope context) {
  context.environment = scope_.environment;
  const Expanded expanded = expandMacros(written, context);
  const SpecialForm* special = expanded.special;
  if (expanded.hasFailed) {
    doubtNamesIn({&written, 1}, context);
    return;
  }
  if (special && special->id == FormId::Progn) {
    const GcVector<Value> items = itemsOf(expanded.form);
    for (const Value item : Forms(items).subspan(1)) {
      add(item, expanded.scope);
    }
    return;
  }
  if (!special || !continuesRun(special->id)) {
    endRun();
  }
  if (!special || special->expand) {
    statements_.push_back(expandExpression(expanded));
    endsWithoutValue_ = false;
    return;
  }
  const Form form(*special, expanded.form, expanded.scope);
  const std::size_t statementCount = statements_.size();
  if (form.checkOperandCount()) {
    addDefinition(form);
  } else {
    doubtNamesIn(form.from(0), context);
  }
  endsWithoutValue_ = statements_.size() == statementCount;
}

void Body::addDefinition(const Form& form) {
  if (form.special.needsTopLevel() && level_ != Level::File) {
    form.scope.report<DiagnosticKind::NotAtTopLevel>(form.whole, form.special.name);
    return;
  }
  switch (form.special.id) {
  case FormId::Def:
    return addDef(form);
  case FormId::Defconstant:
    return addConstant(form);
  case FormId::Defstatic:
    return addStatic(form);
  case FormId::Defn:
    return addFunction(form);
  case FormId::Defmacro:
    return addMacro(form);
  case FormId::DefineSymbolMacro:
    return addSymbolMacro(form);
  case FormId::Deftest:
    return addTest(form);
  case FormId::Provide:
    return provideFeature(form);
  case FormId::Export:
    return declareExports(form);
  case FormId::Extern:
  case FormId::ExternStruct:
    return addDefinitionForC(form);
  case FormId::ExternLibrary:
    return requestLibrary(form);
  case FormId::ExternExport:
    return declareExportToC(form);
  default:
    scope_.environment = importModule(form);
  }
}

Forms Body::addVariables(const Form& form) {
  Session& session = *scope_.session;
  const bool isMutable = isKeyword(form[0], "mut");
  const Forms operands = form.from(isMutable ? 1 : 0);
  if (operands.size() < 2 || (isMutable && !form.expectName(operands[0]))) {
    if (operands.size() < 2) {
      form.reject(form.whole, "the value is missing");
    }
    doubtNamesIn(operands.first(1), form.scope);
    return {};
  }
  const std::size_t failures = session.diagnostics.failureCount();
  Scope inner = form.scope;
  PatternExpander patterns(inner, level_ == Level::File);
  core::Pattern* pattern =
      isMutable ? patterns.bind(operands[0], true) : patterns.expand(operands[0]);
  if (session.diagnostics.failureCount() != failures) {
    doubtNamesIn(operands.first(1), form.scope);
  }
  core::Expr* value = expandExpression(operands[1], form.scope);
  core::Expr* statement = core::makeDefine(form.scope.origin, pattern, value);
  statements_.push_back(statement);

  const bool hasFailed = session.diagnostics.failureCount() != failures;
  for (Binding* binding : patterns.bindings()) {
    if (level_ == Level::File) {
      session.compileTime.declare(*binding->variable, {hasFailed ? nullptr : statement, nullptr});
    }
    if (form.special.id != FormId::Let) {
      commit(inner, *binding);
    }
    lastVariable_ = binding;
  }
  scope_.environment = inner.environment;
  if (value->kind == core::ExprKind::Lambda && isName(operands[0]) && !isMutable &&
      !patterns.bindings().empty()) {
    auto& lambda = static_cast<core::Lambda&>(*value);
    lambda.name = nameOf(operands[0]);
    lastVariable_->arity = arityOf(lambda);
  }
  return operands.subspan(2);
}

void Body::addDef(const Form& form) {
  if (form.size() == 3 && !isKeyword(form[0], "mut")) {
    Diagnostic& error = form.reject(form[2], "it takes one value");
    if (form[1].is(Kind::Array)) {
      error.withHint("define a function with (defn name [parameter...] body...)");
    }
    doubtNamesIn(form.from(0).first(1), form.scope);
    return;
  }
  addVariables(form);
}

void Body::addConstant(const Form& form) {
  if (!checkNameAndDoc(form)) {
    doubtNamesIn(form.from(0).first(1), form.scope);
    return;
  }
  lastVariable_ = nullptr;
  addVariables(form);
  if (lastVariable_ && form.size() == 3) {
    lastVariable_->doc = form[2];
  }
}

// The statement joins the program at once, and so runs before those of its file. That is sound
// because its value sees none of their names.
void Body::addStatic(const Form& form) {
  Session& session = *scope_.session;
  if (!scope_.module->file) {
    form.reject(form.whole, "it needs a file to belong to");
    return;
  }
  const std::size_t failures = session.diagnostics.failureCount();
  Scope ahead = form.scope;
  ahead.environment = session.base;
  ahead.stage = 0;
  core::Expr* value = expandExpression(form[1], ahead);
  PatternExpander patterns(ahead, true);
  core::Expr* statement = core::makeDefine(ahead.origin, patterns.expand(form[0]), value);
  session.program->statements.push_back(statement);

  const bool hasFailed = session.diagnostics.failureCount() != failures;
  for (const Binding* binding : patterns.bindings()) {
    session.compileTime.declare(*binding->variable, {hasFailed ? nullptr : statement, nullptr});
    if (ahead.environment.holds(*binding)) {
      scope_.environment = scope_.environment.with(binding->key, *binding);
    }
  }
  if (!run_.empty()) {
    *runEnvironment_ = scope_.environment;
  }
}

void Body::addFunction(const Form& form) {
  const std::optional<FunctionSyntax> syntax = parseNamedFunction(form, form.from(0));
  if (run_.empty()) {
    runEnvironment_ = gcNew<Environment>();
  }
  if (!syntax) {
    doubtNamesIn(form.from(0).first(1), form.scope);
    return;
  }
  Scope scope = form.scope;
  const Binding& binding = bindFunction(*syntax, scope, level_ == Level::File);
  if (const auto [first, isNew] = runNames_.emplace(binding.key, &binding); !isNew) {
    reportDuplicateFunction(syntax->name, *first->second, scope);
  }
  markIfLibraryMade(binding, scope);
  commit(scope, binding, true);
  *runEnvironment_ = scope.environment;
  run_.push_back(gcNew<PendingFunction>(*syntax, scope, binding.variable, runEnvironment_));
  if (level_ == Level::File) {
    scope.session->compileTime.declare(*binding.variable, {nullptr, run_.back()});
  }
}

void Body::addMacro(const Form& form) {
  const std::optional<FunctionSyntax> syntax = parseNamedFunction(form, form.from(0));
  if (!syntax) {
    doubtNamesIn(form.from(0).first(1), form.scope);
    return;
  }
  Scope scope = form.scope;
  Binding& macro = scope.bind(syntax->name);
  macro.role = Binding::Role::Macro;
  macro.doc = syntax->doc;
  macro.form = syntax->parameters;
  macro.arity = arityOf(syntax->parameters);
  macro.authors = authorsOfMacro(form);
  commit(scope, macro);

  const std::size_t failures = scope.session->diagnostics.failureCount();
  ++scope.stage;
  scope.isInTry = false;
  macro.transformer = expandLambda(*syntax, scope);
  if (scope.session->diagnostics.failureCount() != failures) {
    macro.role = Binding::Role::Broken;
  }
}

void Body::addSymbolMacro(const Form& form) {
  if (!checkNameAndDoc(form)) {
    doubtNamesIn(form.from(0).first(1), form.scope);
    return;
  }
  Scope scope = form.scope;
  Binding& macro = scope.bind(form[0]);
  macro.role = Binding::Role::SymbolMacro;
  macro.doc = form.size() == 3 ? form[2] : Value::nil();
  macro.form = makeTemplate(form[1], form.scope);
  macro.authors = authorsOfMacro(form);
  commit(scope, macro);
}

// An imported module's tests are never expanded, so they need no grants and cost no time.
void Body::addTest(const Form& form) {
  if (form.expect(form[0], Kind::String, "the test's name") && !scope_.module->firstImporter) {
    waitingTests_.push_back(form);
  }
}

void Body::expandTests() {
  for (const Form& form : std::exchange(waitingTests_, {})) {
    Scope scope = form.scope;
    scope.environment = scope_.environment;
    const Forms body = form.from(1);
    const FunctionSyntax function{.parameters = Value::empty(Kind::Array),
                                  .body = {body.begin(), body.end()}};
    scope.session->tests.push_back({stripOrigins(form[0], scope), expandLambda(function, scope)});
  }
}

void Body::addDefinitionForC(const Form& form) {
  Scope scope = form.scope;
  if (form.special.id == FormId::ExternStruct) {
    defineStruct(form, scope);
  } else if (core::Expr* statement = defineExtern(form, scope, level_ == Level::File)) {
    statements_.push_back(statement);
  }
  const Hygiene& hygiene = scope.session->hygiene;
  if (const Binding* binding =
          isName(form[0]) ? hygiene.resolve(form[0], scope.environment) : nullptr) {
    commit(scope, *binding);
  }
}

void Body::commit(const Scope& scope, const Binding& binding, bool isFunction) {
  scope_.environment = scope.environment;
  explainEarlierUses(binding, firstDiagnostic_, isFunction, *scope.session);
}

void Body::endRun() {
  if (!run_.empty()) {
    auto* definition = core::make<core::DefineFunctions>(run_.front()->scope.origin);
    for (PendingFunction* function : run_) {
      function->expand();
      definition->functions.emplace_back(function->variable, function->lambda);
    }
    statements_.push_back(definition);
    run_.clear();
    runNames_.clear();
  }
  expandTests();
}

GcVector<core::Expr*> Body::takeStatements() {
  endRun();
  if (endsWithoutValue_ && !statements_.empty() && !core::isDefinition(*statements_.back())) {
    statements_.push_back(core::makeConstant(scope_.origin));
  }
  return std::exchange(statements_, {});
}

core::Expr* expandBody(Forms forms, const Scope& scope) {
  Body body(scope);
  for (const Value form : forms) {
    body.add(form);
  }
  return core::makeBlock(scope.origin, body.takeStatements());
}

core::Expr* expandLet(const Form& form) {
  Diagnostics& diagnostics = form.scope.session->diagnostics;
  const std::size_t first = diagnostics.all().size();
  Body body(form.scope);
  const Forms rest = body.addVariables(form);
  if (diagnostics.all().size() > first && resemblesBindingList(form[0])) {
    diagnostics.all()[first].withHint(
        "`let` binds one pattern, as in (let a 1 body...); for several names, use `def`s");
  }
  for (const Value statement : rest) {
    body.add(statement);
  }
  return core::makeBlock(form.scope.origin, body.takeStatements());
}

} // namespace pavo::expander
