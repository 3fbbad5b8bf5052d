#include "driver/json_diagnostics.h"

namespace pavo::driver {
namespace {

// What has no place gets none of these fields.
void writePlace(llvm::json::OStream& json, Span span) {
  if (span.file == nullptr) {
    return;
  }
  const Place begin = placeOf(span);
  const Place end = placeOf({span.file, span.end, span.end});
  json.attribute("file", jsonText(span.file->name()));
  json.attribute("line", begin.line);
  json.attribute("column", begin.column);
  json.attribute("endLine", end.line);
  json.attribute("endColumn", end.column);
}

void writeDiagnostic(llvm::json::OStream& json, const Diagnostic& diagnostic) {
  constexpr const char* kSeverities[] = {"remark", "warning", "error"};
  json.attribute("severity", kSeverities[static_cast<int>(diagnostic.severity())]);
  json.attribute("code", jsonText(infoOf(diagnostic.kind).name));
  json.attribute("message", jsonText(diagnostic.title));
  writePlace(json, diagnostic.span);
  if (!diagnostic.hint.empty()) {
    json.attribute("hint", jsonText(diagnostic.hint));
  }
  json.attributeArray("notes", [&] {
    for (const Note& note : diagnostic.notes) {
      json.object([&] {
        json.attribute("message", jsonText(note.text));
        writePlace(json, note.span);
      });
    }
  });
}

} // namespace

llvm::json::Value jsonText(std::string_view text) {
  return llvm::json::isUTF8(text) ? std::string(text) : llvm::json::fixUTF8(text);
}

std::string renderJson(const Diagnostics& diagnostics) {
  std::string lines;
  llvm::raw_string_ostream stream(lines);
  for (const Diagnostic& diagnostic : diagnostics.all()) {
    llvm::json::OStream json(stream);
    json.object([&] { writeDiagnostic(json, diagnostic); });
    stream << '\n';
  }
  return lines;
}

} // namespace pavo::driver
