#include "frontend/expander/loader.h"

#include "frontend/expander/body.h"
#include "frontend/expander/c_forms.h"
#include "frontend/expander/imports.h"
#include "frontend/expander/session.h"
#include "frontend/source/read_forms.h"

namespace pavo::expander {
namespace {

using Role = SourceFile::Role;

constexpr std::string_view kPrelude =
#include "lib/prelude.inc"
    ;

struct Candidate {
  std::string path;
  Role role;
};

std::string join(std::string_view folder, std::string_view path) {
  if (folder.empty() || path.starts_with('/')) {
    return std::string(path);
  }
  return fmt::format("{}{}{}", folder, folder.ends_with('/') ? "" : "/", path);
}

std::string folderOf(std::string_view path) {
  return std::string(path.substr(0, path.rfind('/') + 1));
}

// Beside the path that led to `importer`, and then beside its real file.
std::vector<Candidate> candidatesBeside(const std::string& route, const Module& importer,
                                        std::string_view path, FileSystem& files) {
  const Role role = importer.file->role();
  std::vector<Candidate> candidates = {{join(folderOf(route), path), role}};
  const std::string real = importer.identity ? folderOf(importer.identity->text()) : "";
  if (!real.empty() && !path.starts_with('/') &&
      files.identityOfFolder(real) != files.identityOfFolder(folderOf(route))) {
    candidates.push_back({join(real, path), role});
  }
  return candidates;
}

struct Found {
  Candidate file;
  FileContents contents;
};

// The first that is there, readable or not.
std::optional<Found> findFirst(const std::vector<Candidate>& candidates, FileSystem& files) {
  for (const Candidate& candidate : candidates) {
    FileContents contents = files.read(candidate.path);
    if (contents.status != FileContents::Status::Missing) {
      return Found{candidate, std::move(contents)};
    }
  }
  return std::nullopt;
}

std::vector<Candidate> candidatesFor(const std::string& path, Search search, const Scope& scope) {
  if (search == Search::Relative) {
    return candidatesBeside(scope.module->file->name(), *scope.module, path, scope.session->files);
  }
  const FrontendOptions& options = scope.session->options;
  std::vector<Candidate> candidates;
  for (const std::string& folder : options.importFolders) {
    candidates.push_back({join(folder, path), Role::User});
  }
  if (!options.libraryFolder.empty()) {
    candidates.push_back({join(options.libraryFolder, path), Role::Library});
  }
  return candidates;
}

Module& newModule(Session& session) {
  return *session.modules.emplace_back(gcNew<Module>());
}

// Gives the scope at the end of the file.
Scope expandFile(Module& module, const Candidate& file, std::string_view bytes, Session& session) {
  const ReadFile read =
      readForms(file.path, bytes, file.role, session.sources, session.diagnostics);
  module.file = read.file;
  Body body({&session, &module, session.base}, Body::Level::File);
  if (!read.forms) {
    module.state = Module::State::Unreadable;
    return body.scope();
  }
  for (const Value form : *read.forms) {
    body.add(form);
  }
  GcVector<core::Expr*> statements = body.takeStatements();
  resolveExportsToC(body.scope(), statements);
  resolveExports(body.scope());
  module.state = Module::State::Done;
  // The prelude's own functions serve only its macros.
  if (file.role != Role::Prelude) {
    GcVector<core::Expr*>& program = session.program->statements;
    program.insert(program.end(), statements.begin(), statements.end());
  }
  return body.scope();
}

std::string describeCycle(const Module& target, const Module& importer) {
  std::string chain = target.file->name();
  for (const Module* module = &importer; module; module = module->firstImporter) {
    chain.insert(0, module->file->name() + " -> ");
    if (module == &target) {
      break;
    }
  }
  return chain;
}

// A module is expanded once, so every other route to it must give it the imports of the first.
void checkRoute(Module& module, const std::string& route, Value written, const Scope& scope) {
  FileSystem& files = scope.session->files;
  const Name* folder = intern(files.identityOfFolder(folderOf(route)));
  if (std::ranges::count(module.folders, folder) != 0) {
    return;
  }
  for (const RelativeImport& import : module.relativeImports) {
    const std::string_view path = import.path->text();
    const std::optional<Found> found =
        findFirst(candidatesBeside(route, module, path, files), files);
    if (!found || found->contents.identity != import.module->identity->text()) {
      scope.report<DiagnosticKind::AmbiguousLinks>(written, module.file->name(), route)
          .withHint(fmt::format(
              "its (import \"{}\") finds '{}' from the first, and {} from the second", path,
              import.module->file->name(), found ? "'" + found->file.path + "'" : "no file"));
      return;
    }
    checkRoute(*import.module, found->file.path, written, scope);
  }
  module.folders.push_back(folder);
}

Module* loadFound(const Candidate& file, const FileContents& contents, Value written,
                  const Scope& scope) {
  Session& session = *scope.session;
  Module*& module = session.modulesByFile[contents.identity];
  if (!module) {
    module = &newModule(session);
    module->firstImporter = scope.module;
    module->identity = intern(contents.identity);
    expandFile(*module, file, contents.bytes, session);
  } else if (module->state == Module::State::Expanding) {
    scope.report<DiagnosticKind::ImportCycle>(written, describeCycle(*module, *scope.module))
        .withHint("move what the files share into a module of its own");
  } else if (!module->relativeImports.empty()) {
    checkRoute(*module, file.path, written, scope);
  }
  return module->state == Module::State::Done ? module : nullptr;
}

void bindInBase(std::string_view name, Binding binding, Session& session) {
  binding.key = Key::plain(intern(name));
  session.base = session.base.with(binding.key, *gcNew<Binding>(binding));
}

} // namespace

void loadPrelude(Session& session) {
  for (const Builtin& builtin : allBuiltins()) {
    bindInBase(builtin.name, {.role = Binding::Role::Builtin, .builtin = &builtin}, session);
  }
  for (const SpecialForm& special : allSpecialForms()) {
    bindInBase(special.name, {.role = Binding::Role::SpecialForm, .special = &special}, session);
  }
  Module& prelude = newModule(session);
  expandFile(prelude, {"<prelude>", Role::Prelude}, kPrelude, session);
  for (const auto& [name, binding] : prelude.exports) {
    session.base = session.base.with(Key::plain(name), *binding);
  }
}

std::optional<Scope> loadEntryFile(const std::string& path, Session& session) {
  const FileContents contents = session.files.read(path);
  if (contents.status != FileContents::Status::Ok) {
    session.report<DiagnosticKind::UnreadableFile>(0, path, contents.failure);
    return std::nullopt;
  }
  Module& module = newModule(session);
  session.modulesByFile[contents.identity] = &module;
  module.identity = intern(contents.identity);
  return expandFile(module, {path, Role::User}, contents.bytes, session);
}

Module* loadImport(const std::string& path, Search search, Value written, const Scope& scope) {
  const std::vector<Candidate> candidates = candidatesFor(path, search, scope);
  const bool isPossible = path.find('\0') == std::string::npos;
  if (const auto found = isPossible ? findFirst(candidates, scope.session->files) : std::nullopt) {
    const auto& [file, contents] = *found;
    if (contents.status == FileContents::Status::Unreadable) {
      scope.report<DiagnosticKind::UnreadableFile>(written, file.path, contents.failure);
      return nullptr;
    }
    Module* module = loadFound(file, contents, written, scope);
    if (module && search == Search::Relative) {
      scope.module->relativeImports.push_back({intern(path), module});
    }
    return module;
  }
  Diagnostic& error = scope.report<DiagnosticKind::MissingModule>(written, path);
  if (search == Search::Folders) {
    error.withHint(fmt::format("a name is looked for in the `-I` folders and the standard library; "
                               "for a file beside this one, write (import \"{}\")",
                               path));
  } else {
    error.withHint(fmt::format("there is no file '{}'", candidates[0].path));
  }
  return nullptr;
}

} // namespace pavo::expander
