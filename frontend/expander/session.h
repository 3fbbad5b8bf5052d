// The state of expanding one program, and the Scope through which all of the expander reaches it.
#pragma once

#include "frontend/expander/compile_time.h"
#include "frontend/expander/hygiene.h"
#include "frontend/expander/module.h"
#include "frontend/expander/name_index.h"
#include "frontend/expander/options.h"
#include "frontend/expander/scope.h"
#include "frontend/source/file_system.h"
#include "runtime/value/identity.h"

#include <map>
#include <set>

namespace pavo::expander {

struct EffectUse {
  const Builtin* effect;
  const Module* user;
  OriginId origin;
};

// An error about an unbound name, which what comes later may explain.
struct UnboundUse {
  std::size_t diagnostic;
  const Name* name;
};

// A `deftest` of the entry file. It is no part of the program, unless `pavoc test` adds it.
struct Test {
  Value name; // a string
  core::Lambda* body;
};

// Holds collected memory, so it must live on the stack or in the collected heap.
struct Session {
  Session(FileSystem& files, const FrontendOptions& options, Sources& sources,
          Diagnostics& diagnostics)
      : files(files), options(options), sources(sources), diagnostics(diagnostics) {}

  FileSystem& files;
  const FrontendOptions& options;
  Sources& sources;
  Diagnostics& diagnostics;

  Hygiene hygiene{sources};
  CompileTime compileTime{*this};
  Environment base; // builtins, special forms and the prelude
  core::Program* program = gcNew<core::Program>();

  GcVector<Module*> modules;                    // keeps them alive
  std::map<std::string, Module*> modulesByFile; // by FileContents::identity
  GcVector<EffectUse> effectUses;
  GcVector<Test> tests;
  NameIndex* names = nullptr; // null if nobody wants it

  std::vector<UnboundUse> unboundUses;
  std::set<const Name*> doubtfulNames; // a form that failed may have been meant to define these
  bool hasReachedLimit = false;
  bool hasFailedMacro = false; // as opposed to a special form, or a check

  const OpaqueType* seal = makeOpaqueType(nullptr); // see `adoptForm`
  bool isSealed(Value form) const { return isOpaque(form) && typeOfOpaque(form) == seal; }

  bool isHalted() const { return hasReachedLimit || diagnostics.isFull(); }

  // Reports at `origin`, with notes for the macros that made the code there.
  template <DiagnosticKind TheKind, class... Arguments>
  Diagnostic& report(OriginId origin, const Arguments&... arguments) {
    return add(origin, makeDiagnostic<TheKind>(sources.spanOf(origin), arguments...));
  }

  template <DiagnosticKind TheKind, class... Arguments>
  Diagnostic& reportLimit(OriginId origin, const Arguments&... arguments) {
    Diagnostic& diagnostic = report<TheKind>(origin, arguments...);
    hasReachedLimit = true;
    return diagnostic;
  }

  // Adds a note about a place, unless that is in the prelude, which users do not see.
  void addNote(Diagnostic& diagnostic, OriginId origin, std::string text) const;

private:
  Diagnostic& add(OriginId origin, Diagnostic diagnostic);

  Diagnostic afterLimit_{};
};

template <DiagnosticKind TheKind, class... Arguments>
Diagnostic& Scope::report(Value form, const Arguments&... arguments) const {
  return session->report<TheKind>(placeOf(form), arguments...);
}

} // namespace pavo::expander
