#include "driver/lsp/protocol.h"

#include "driver/json_diagnostics.h"

#include <algorithm>

namespace pavo::driver::lsp {
namespace {

// What the protocol calls each kind of Documentation.
struct KindCodes {
  std::string_view kind;
  int symbol;
  int completion;
};

KindCodes codesOf(const Documentation& documentation) {
  constexpr KindCodes kVariable{"", 13, 6};
  constexpr KindCodes kCodes[] = {
      {"function", 12, 3}, {"builtin", 12, 3},       {"effect", 12, 3},
      {"macro", 12, 14},   {"special form", 12, 14}, {"builtin constant", 14, 21},
  };
  const auto* found = std::ranges::find(kCodes, documentation.kind, &KindCodes::kind);
  return found != std::end(kCodes) ? *found : kVariable;
}

json::Value positionToJson(editor::Position position) {
  return json::Object{{"line", position.line}, {"character", position.unit}};
}

json::Value markup(bool isMarkdown, std::string_view text) {
  return json::Object{{"kind", isMarkdown ? "markdown" : "plaintext"}, {"value", jsonText(text)}};
}

// An editor lists the formats that it can show, its favourite first.
bool prefersMarkdown(const json::Value& formats) {
  if (const json::Array* list = formats.getAsArray()) {
    for (const json::Value& format : *list) {
      if (format == "markdown" || format == "plaintext") {
        return format == "markdown";
      }
    }
  }
  return false;
}

} // namespace

const json::Value& fieldOf(const json::Value& value, std::initializer_list<llvm::StringRef> keys) {
  static const json::Value kNull = nullptr;
  const json::Value* field = &value;
  for (const llvm::StringRef key : keys) {
    const json::Object* object = field->getAsObject();
    field = object != nullptr ? object->get(key) : nullptr;
    if (field == nullptr) {
      return kNull;
    }
  }
  return *field;
}

std::optional<editor::Position> toPosition(const json::Value& value) {
  const auto count = [&](llvm::StringRef key) {
    return std::min<std::int64_t>(fieldOf(value, {key}).getAsInteger().value_or(-1), INT32_MAX);
  };
  if (count("line") < 0 || count("character") < 0) {
    return std::nullopt;
  }
  return editor::Position{static_cast<std::uint32_t>(count("line")),
                          static_cast<std::uint32_t>(count("character"))};
}

Client toClient(const json::Value& params) {
  const json::Value& text = fieldOf(params, {"capabilities", "textDocument"});
  const json::Value& watching =
      fieldOf(params, {"capabilities", "workspace", "didChangeWatchedFiles"});
  return {
      .hoversInMarkdown = prefersMarkdown(fieldOf(text, {"hover", "contentFormat"})),
      .completesInMarkdown =
          prefersMarkdown(fieldOf(text, {"completion", "completionItem", "documentationFormat"})),
      .nestsSymbols =
          fieldOf(text, {"documentSymbol", "hierarchicalDocumentSymbolSupport"}) == true,
      .watchesFiles = fieldOf(watching, {"dynamicRegistration"}) == true,
      .watchesAnyFolder = fieldOf(watching, {"relativePatternSupport"}) == true,
  };
}

json::Value watchRegistration(const std::vector<std::string>& folders) {
  constexpr const char* kSources = "**/*.pavo";
  json::Array watchers{json::Object{{"globPattern", kSources}}};
  for (const std::string& uri : folders) {
    json::Object pattern{{"baseUri", uri}, {"pattern", kSources}};
    watchers.push_back(json::Object{{"globPattern", std::move(pattern)}});
  }
  json::Object registration{{"id", "sources"},
                            {"method", "workspace/didChangeWatchedFiles"},
                            {"registerOptions", json::Object{{"watchers", std::move(watchers)}}}};
  return json::Object{{"registrations", json::Array{std::move(registration)}}};
}

json::Value capabilities() {
  constexpr int kIncremental = 2;
  return json::Object{
      {"positionEncoding", "utf-16"},
      {"textDocumentSync",
       json::Object{{"openClose", true}, {"change", kIncremental}, {"save", true}}},
      {"hoverProvider", true},
      {"definitionProvider", true},
      {"referencesProvider", true},
      {"completionProvider", json::Object{{"triggerCharacters", json::Array{"/"}}}},
      {"documentSymbolProvider", true},
      {"documentFormattingProvider", true},
  };
}

json::Value toJson(editor::Range range) {
  return json::Object{{"start", positionToJson(range.begin)}, {"end", positionToJson(range.end)}};
}

json::Value toJson(const editor::Location& location, const Documents& documents) {
  return json::Object{{"uri", documents.uriOf(location.path)}, {"range", toJson(location.range)}};
}

json::Value toJson(const editor::Finding& finding, const Documents& documents) {
  constexpr int kSeverities[] = {3, 2, 1};
  constexpr int kUnnecessary = 1;
  json::Array related;
  for (const auto& [location, message] : finding.related) {
    related.push_back(
        json::Object{{"location", toJson(location, documents)}, {"message", jsonText(message)}});
  }
  const bool isNeedless = finding.kind == DiagnosticKind::UnusedBinding ||
                          finding.kind == DiagnosticKind::UnusedImport ||
                          finding.kind == DiagnosticKind::UnreachablePattern;
  return json::Object{
      {"range", toJson(finding.range)},
      {"severity", kSeverities[static_cast<int>(finding.severity)]},
      {"code", jsonText(infoOf(finding.kind).name)},
      {"source", "pavoc"},
      {"message", jsonText(finding.message)},
      {"tags", isNeedless ? json::Array{kUnnecessary} : json::Array{}},
      {"relatedInformation", std::move(related)},
  };
}

json::Value toJson(const editor::OutlineEntry& entry, const Document& document,
                   const Client& client) {
  json::Object symbol{{"name", entry.documentation.name},
                      {"kind", codesOf(entry.documentation).symbol}};
  if (client.nestsSymbols) {
    symbol["detail"] = jsonText(entry.documentation.usage);
    symbol["range"] = toJson(entry.whole);
    symbol["selectionRange"] = toJson(entry.name);
  } else {
    symbol["location"] = json::Object{{"uri", document.uri}, {"range", toJson(entry.whole)}};
  }
  return symbol;
}

// Each item says what it replaces, since an editor's idea of a word may end at `-` or `/`.
json::Value toJson(const editor::Completion& completion, const Client& client) {
  json::Array items;
  for (const Documentation& choice : completion.choices) {
    items.push_back(json::Object{
        {"label", choice.name},
        {"kind", codesOf(choice).completion},
        {"detail", jsonText(choice.usage)},
        {"documentation", markup(client.completesInMarkdown, choice.text)},
        {"textEdit", json::Object{{"range", toJson(completion.typed)}, {"newText", choice.name}}},
    });
  }
  return json::Object{{"isIncomplete", false}, {"items", std::move(items)}};
}

json::Value toHover(const editor::Mention& mention, const Client& client) {
  const auto write = client.hoversInMarkdown ? toMarkdown : toPlainText;
  return json::Object{{"contents", markup(client.hoversInMarkdown, write(mention.documentation))},
                      {"range", toJson(mention.range)}};
}

// One edit of whole lines, from the first that differs to the last, so that the others keep their
// cursors and marks.
json::Value toEdits(const SourceFile& old, std::string_view wanted) {
  const std::string_view text = old.text();
  if (text == wanted) {
    return json::Array{};
  }
  const std::size_t sameStart = std::ranges::mismatch(text, wanted).in1 - text.begin();
  const std::uint32_t begin = old.lineStart(old.lineOf(sameStart));
  const auto sameEnd =
      std::mismatch(text.rbegin(), text.rend() - begin, wanted.rbegin(), wanted.rend() - begin);
  const std::uint32_t end = std::min(text.find('\n', text.rend() - sameEnd.first), text.size());
  const std::string_view replacement =
      wanted.substr(begin, wanted.size() - (text.size() - end) - begin);
  return json::Array{json::Object{{"range", toJson(editor::locationOf({&old, begin, end}).range)},
                                  {"newText", jsonText(replacement)}}};
}

} // namespace pavo::driver::lsp
