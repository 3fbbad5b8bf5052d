// A body: forms in sequence, where a definition binds for those after it.
//
// Each form's macros are expanded until it shows whether it is a definition. Adjacent `defn`s are
// bound at once, but their own bodies wait until the run ends, so that they see one another.
#pragma once

#include "frontend/expander/functions.h"
#include "frontend/expander/macros.h"
#include "frontend/expander/special_forms.h"

#include <map>

namespace pavo::expander {

// A `defn` whose body may not have been expanded yet.
struct PendingFunction {
  enum class State : std::uint8_t { Waiting, Expanding, Expanded, Failed };

  FunctionSyntax syntax;
  Scope scope;
  core::Variable* variable;
  const Environment* runEnvironment; // grows with the run
  State state = State::Waiting;
  core::Lambda* lambda = nullptr;

  // Only the first call does anything. A macro that needs the function may make it early.
  void expand();
};

class Body {
public:
  enum class Level : bool { Local, File };

  explicit Body(const Scope& scope, Level level = Level::Local);

  void add(Value form) { add(form, scope_); }

  // The operands of `def` or `let`: a pattern or `:mut name`, and a value. Gives the rest.
  Forms addVariables(const Form& form);

  // The statements so far. Ends a run of functions.
  GcVector<core::Expr*> takeStatements();

  const Scope& scope() const { return scope_; }

private:
  // `context` is the scope of the form that held `form`, whose environment is out of date.
  void add(Value form, Scope context);
  void addDefinition(const Form& form);
  void addDef(const Form& form);
  void addConstant(const Form& form);
  void addStatic(const Form& form);
  void addFunction(const Form& form);
  void addMacro(const Form& form);
  void addSymbolMacro(const Form& form);
  void addTest(const Form& form);
  void addDefinitionForC(const Form& form);
  void endRun();
  void expandTests();
  void commit(const Scope& scope, const Binding& binding, bool isFunction = false);

  Scope scope_;
  Level level_;
  std::size_t firstDiagnostic_;
  GcVector<core::Expr*> statements_;
  bool endsWithoutValue_ = false;

  GcVector<PendingFunction*> run_;
  Environment* runEnvironment_ = nullptr;
  std::map<Key, const Binding*> runNames_; // kept alive by the environment
  GcVector<Form> waitingTests_;            // for the end of the run, whose functions they see
  Binding* lastVariable_ = nullptr;
};

core::Expr* expandBody(Forms forms, const Scope& scope);

} // namespace pavo::expander
