#include "driver/doc/catalogue.h"

#include "frontend/expander/loader.h"
#include "frontend/expander/session.h"
#include "frontend/expander/suggestions.h"

#include <fmt/ranges.h>

#include <algorithm>

namespace pavo {
namespace {

constexpr std::size_t kMostNearNames = 8;

std::string moduleNameOf(std::string_view path) {
  path.remove_prefix(path.rfind('/') + 1);
  return std::string(path.substr(0, path.rfind('.')));
}

std::vector<Documentation> documentExports(const expander::Module& module, std::string_view prefix,
                                           const Sources& sources) {
  GcVector<std::pair<const Name*, const expander::Binding*>> exports(module.exports.begin(),
                                                                     module.exports.end());
  std::ranges::sort(exports, {}, [&](const auto& entry) {
    const Span span = sources.spanOf(entry.second->origin);
    const bool isPassedOn = span.file != module.file;
    return std::tuple(isPassedOn, isPassedOn ? 0 : span.begin, entry.first->text());
  });
  std::vector<Documentation> result;
  for (const auto& [name, binding] : exports) {
    result.push_back(documentationOf(fmt::format("{}/{}", prefix, name->text()), *binding));
  }
  return result;
}

// Whether `name` is one or more of the words of `other`, as `count` is of `arr-count`.
bool isPartOf(std::string_view name, std::string_view other) {
  std::string words = fmt::format("-{}-", other);
  std::ranges::replace_if(words, [](char c) { return c == '/' || c == '?' || c == '>'; }, '-');
  return words.find(fmt::format("-{}-", name)) != std::string::npos ||
         (name.size() > 2 && other.starts_with(name));
}

} // namespace

std::optional<ModulePage> documentModule(const std::string& path, FileSystem& files,
                                         const FrontendOptions& options, Sources& sources,
                                         Diagnostics& diagnostics) {
  expander::Session session(files, options, sources, diagnostics);
  expander::loadPrelude(session);
  const std::size_t entry = session.modules.size();
  expander::loadEntryFile(path, session);
  if (diagnostics.hasErrors()) {
    return std::nullopt;
  }
  const expander::Module& module = *session.modules[entry];
  const std::string name = moduleNameOf(path);
  return ModulePage{name, openingComment(module.file->text()),
                    documentExports(module, name, sources)};
}

std::vector<Documentation> documentBase(FileSystem& files) {
  const FrontendOptions options;
  Sources sources;
  Diagnostics diagnostics;
  expander::Session session(files, options, sources, diagnostics);
  expander::loadPrelude(session);
  std::vector<Documentation> result;
  for (const auto& [key, binding] : session.base.entries()) {
    result.push_back(documentationOf(key.identifier()->text(), *binding));
  }
  return result;
}

std::string toMarkdown(const ModulePage& page) {
  std::string text = fmt::format("# {}\n", page.name);
  if (!page.introduction.empty()) {
    text += fmt::format("\n{}\n", page.introduction);
  }
  if (page.exports.empty()) {
    text += "\nThis module exports nothing.\n";
  }
  for (const Documentation& entry : page.exports) {
    const bool isPlain = entry.kind == "function" || entry.kind == "value";
    text +=
        fmt::format("\n## `{}`{}\n", entry.usage, isPlain ? "" : fmt::format(" ({})", entry.kind));
    if (!entry.text.empty()) {
      text += fmt::format("\n{}\n", entry.text);
    }
  }
  return text;
}

std::string describeUnknownName(std::string_view name, std::span<const std::string_view> known) {
  std::vector<std::string_view> near;
  std::ranges::copy_if(known, std::back_inserter(near), [&](std::string_view other) {
    const std::string_view bare = other.substr(other.find('/') + 1);
    return isPartOf(name, other) || (bare != other && !expander::nearest(name, {&bare, 1}).empty());
  });
  std::ranges::sort(near, {},
                    [](std::string_view other) { return std::pair(other.size(), other); });
  if (const std::string_view slip = expander::nearest(name, known); !slip.empty()) {
    std::erase(near, slip);
    near.insert(near.begin(), slip);
  }
  near.resize(std::min(near.size(), kMostNearNames));
  const std::string message = fmt::format("nothing is named `{}`", name);
  return near.empty() ? message
                      : fmt::format("{}; near names: `{}`", message, fmt::join(near, "`, `"));
}

} // namespace pavo
