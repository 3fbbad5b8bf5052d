// Finds, reads and expands files. Each is expanded once, and joins the program when it is done, so
// a module's statements come before those of everything that imports it.
#pragma once

#include "frontend/expander/scope.h"

namespace pavo::expander {

// Binds the builtins, the special forms and the prelude's macros in `session.base`.
void loadPrelude(Session& session);

// Gives the scope at the end of the file; none if there is no such file.
std::optional<Scope> loadEntryFile(const std::string& path, Session& session);

enum class Search : bool { Relative, Folders };

// Null after an error, which is reported at the form `written`.
Module* loadImport(const std::string& path, Search search, Value written, const Scope& scope);

} // namespace pavo::expander
