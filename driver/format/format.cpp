// The reader judges the file, so the formatter proper only ever meets well-formed text.
#include "driver/format/format.h"

#include "driver/format/layout.h"
#include "frontend/source/read_forms.h"

namespace pavo {

std::optional<std::string> formatSource(const std::string& name, std::string_view bytes,
                                        Sources& sources, Diagnostics& diagnostics) {
  const ReadFile read = readForms(name, bytes, SourceFile::Role::User, sources, diagnostics);
  if (!read.forms) {
    return std::nullopt;
  }
  return format::layOut(format::parseFile(read.file->text()));
}

} // namespace pavo
