// What the expander knows about one file.
#pragma once

#include "frontend/core/gc_map.h"
#include "frontend/expander/binding.h"
#include "frontend/source/sources.h"

namespace pavo::expander {

struct Import {
  OriginId origin = 0;
  GcVector<const Builtin*> grants;
};

// A definition called `NAME%suffix`, which is exported and imported along with `NAME`.
struct Companion {
  std::string_view suffix; // with its `%`
  const Binding* binding;
};

struct Module;

// An import by a path that is relative to the importing file.
struct RelativeImport {
  const Name* path; // as written
  Module* module;
};

struct Module {
  enum class State : std::uint8_t { Expanding, Done, Unreadable };

  const SourceFile* file = nullptr; // null for a form that was handed to `eval` or `expand`
  State state = State::Expanding;
  const Module* firstImporter = nullptr;

  const Name* identity = nullptr; // FileContents::identity; null if it is not from a file
  // What it imports from beside itself, and the folders for which that is known to be the same.
  GcVector<RelativeImport> relativeImports;
  GcVector<const Name*> folders;

  // The imports of this file. It has the effects that they all grant; the entry file has them all.
  GcVector<Import> importedBy;

  GcVector<Value> exportedNames; // until the end of the file, where they are looked up
  GcVector<std::pair<Value, foreign::Declaration>> exportsToC; // the same
  GcMap<const Name*, const Binding*> exports;
  GcMap<const Name*, GcVector<Companion>> companions; // by the export that they go with
  GcMap<const Name*, const Module*> prefixes;         // null where the import failed
  GcMap<const Name*, OriginId> features;

  const Binding* findExport(const Name* name) const {
    const auto found = exports.find(name);
    return found == exports.end() ? nullptr : found->second;
  }
};

} // namespace pavo::expander
