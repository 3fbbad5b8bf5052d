#include "frontend/expander/imports.h"

#include "frontend/expander/effects.h"
#include "frontend/expander/loader.h"
#include "frontend/expander/names.h"
#include "frontend/expander/session.h"
#include "frontend/expander/suggestions.h"
#include "runtime/collections/origin.h"
#include "runtime/collections/text.h"

#include <algorithm>

namespace pavo::expander {
namespace {

struct ImportOptions {
  Value prefix = {};
  GcVector<Value> used = {};
  GcVector<Value> granted = {};
};

bool appendIdentifiers(const Form& form, Value array, GcVector<Value>& names) {
  if (!form.expect(array, Kind::Array, "an array of names")) {
    return false;
  }
  for (const Value name : itemsOf(array)) {
    if (!form.expect(name, Kind::Identifier, "a name")) {
      return false;
    }
    names.push_back(name);
  }
  return true;
}

bool parseOptions(const Form& form, ImportOptions& options) {
  for (std::size_t index = 1; index < form.size(); index += 2) {
    const Value option = form[index];
    const bool isAs = isKeyword(option, "as");
    const bool isUse = isKeyword(option, "use");
    if (!isAs && !isUse && !isKeyword(option, "grant")) {
      form.reject(option, "expected :as, :use or :grant");
      return false;
    }
    if (index + 1 == form.size()) {
      form.reject(option, "this option has no value");
      return false;
    }
    const Value value = form[index + 1];
    if (!isAs) {
      if (!appendIdentifiers(form, value, isUse ? options.used : options.granted)) {
        return false;
      }
    } else if (!options.prefix.is(Kind::Nil)) {
      form.reject(option, "a module has one prefix");
      return false;
    } else if (form.expect(value, Kind::Identifier, "a prefix")) {
      options.prefix = value;
    } else {
      return false;
    }
  }
  return true;
}

std::string suggestEffect(std::string_view name) {
  if (name.starts_with("c-") || name.starts_with("extern-")) {
    return "the one grant `extern` brings every name for C";
  }
  std::vector<std::string_view> effects;
  for (const Builtin& builtin : allBuiltins()) {
    if (builtin.has(Builtin::Effect)) {
      effects.push_back(builtin.effectName());
    }
  }
  return didYouMean(nearest(name, effects));
}

// Grants go by spelling, so that a file may pass on an effect whose name it has rebound.
Import grant(Forms names, const Scope& scope) {
  Import import{scope.origin, {}};
  for (const Value name : names) {
    const auto effect = std::ranges::find_if(allBuiltins(), [&](const Builtin& builtin) {
      return builtin.has(Builtin::Effect) && builtin.effectName() == spell(name);
    });
    if (effect != allBuiltins().end()) {
      recordEffectUse(name, *effect, scope);
      import.grants.push_back(&*effect);
    } else {
      scope.report<DiagnosticKind::NotAnEffect>(name, spell(name))
          .withHint(suggestEffect(spell(name)));
    }
  }
  return import;
}

std::string_view stemOf(std::string_view path) {
  path.remove_prefix(path.rfind('/') + 1);
  return path.substr(0, path.rfind('.'));
}

// The prefixed names get the mark of the form that spelled the prefix.
std::uint32_t markOfPrefix(const Form& form, const ImportOptions& options) {
  const Value spelled = isName(options.prefix) ? options.prefix : form[0];
  const Hygiene& hygiene = form.scope.session->hygiene;
  if (spelled.is(Kind::Identifier)) {
    return hygiene.keyOf(spelled).mark;
  }
  // A path has no mark, so it goes by whether the caller or the macro wrote it.
  const bool isMacros = originOf(spelled) == 0 && form.head().is(Kind::Identifier);
  return isMacros ? hygiene.keyOf(form.head()).mark : 0;
}

// Binds an export and its companions, under `name`.
void bindExport(const Module& module, const Name* exported, Key name, Environment& environment) {
  environment = environment.with(name, *module.findExport(exported));
  const auto found = module.companions.find(exported);
  if (found == module.companions.end()) {
    return;
  }
  for (const auto& [suffix, binding] : found->second) {
    Key key = Key::plain(intern(fmt::format("{}{}", name.identifier()->text(), suffix)));
    key.mark = name.mark;
    environment = environment.with(key, *binding);
  }
}

// Every companion in scope, by the name that it goes with, in the order of the suffixes.
std::map<Key, std::vector<Companion>> findCompanions(Environment environment) {
  std::map<Key, std::vector<Companion>> companions;
  for (const auto& [key, binding] : environment.entries()) {
    const std::string_view text = key.mark != Key::kSymbolMark ? key.identifier()->text() : "";
    const std::size_t cut = text.rfind('%');
    if (cut != std::string_view::npos && cut > 0 && binding->variable &&
        !binding->variable->isMutable) {
      const Key owner{Key::plain(intern(text.substr(0, cut))).name, key.mark};
      companions[owner].push_back({text.substr(cut), binding});
    }
  }
  for (auto& [owner, list] : companions) {
    std::ranges::sort(list, {}, &Companion::suffix);
  }
  return companions;
}

} // namespace

Environment importModule(const Form& form) {
  Scope scope = form.scope;
  if (!form.expect(form[0], {Kind::Identifier, Kind::String}, "a module's name or path")) {
    return scope.environment;
  }
  const bool isPath = form[0].is(Kind::String);
  const std::string path =
      isPath ? text::toStdString(form[0]) : fmt::format("{}.pavo", spell(form[0]));
  ImportOptions options;
  Module* module = nullptr;
  if (parseOptions(form, options)) {
    Import import = grant(options.granted, scope);
    module = loadImport(path, isPath ? Search::Relative : Search::Folders, form[0], scope);
    if (module) {
      module->importedBy.push_back(std::move(import));
    }
  }

  const std::string_view prefix = isName(options.prefix) ? spell(options.prefix) : stemOf(path);
  scope.module->prefixes[intern(prefix)] = module;
  if (NameIndex* names = scope.session->names) {
    names->imports.push_back(
        {scope.origin, scope.placeOf(form[0]), module, intern(prefix), options.used});
  }
  if (!module) {
    std::ranges::for_each(options.used, [&](Value name) { scope.bind(name); });
    return scope.environment;
  }
  const std::uint32_t mark = markOfPrefix(form, options);
  for (const auto& [name, binding] : module->exports) {
    Key key = Key::plain(intern(fmt::format("{}/{}", prefix, name->text())));
    key.mark = mark;
    bindExport(*module, name, key, scope.environment);
  }
  for (const Value name : options.used) {
    if (module->findExport(nameOf(name))) {
      bindExport(*module, nameOf(name), scope.session->hygiene.keyOf(name), scope.environment);
    } else {
      scope.report<DiagnosticKind::NotExported>(name, spell(name), module->file->name())
          .withHint(suggestExport(spell(name), *module));
      scope.bind(name);
    }
  }
  return scope.environment;
}

void declareExports(const Form& form) {
  for (const Value name : form.from(0)) {
    if (form.expect(name, Kind::Identifier, "a name")) {
      form.scope.module->exportedNames.push_back(name);
    }
  }
}

void resolveExports(const Scope& scope) {
  Module& module = *scope.module;
  auto companions =
      findCompanions(module.exportedNames.empty() ? Environment() : scope.environment);
  for (const Value name : std::exchange(module.exportedNames, {})) {
    const Binding* binding = scope.resolve(name);
    if (const auto& own = companions[scope.session->hygiene.keyOf(name)]; !own.empty()) {
      module.companions[nameOf(name)].assign(own.begin(), own.end());
      // A name that has only companions, as a type has, stands for the first of them.
      binding = binding && binding->module ? binding : own.front().binding;
    }
    if (!binding) {
      reportUnbound(name, scope);
    } else if (!binding->module || (binding->variable && binding->variable->isMutable)) {
      scope.report<DiagnosticKind::BadExport>(name, spell(name), binding->describe())
          .withHint(binding->variable ? "export functions that read and change it, or a cell" : "");
      binding = nullptr;
    }
    module.exports[nameOf(name)] = binding ? binding : gcNew<Binding>();
  }
}

} // namespace pavo::expander
