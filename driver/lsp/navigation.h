// Answers an editor's questions about names, from the index that the expander kept.
#pragma once

#include "driver/doc/documentation.h"
#include "driver/lsp/analysis.h"

namespace pavo::editor {

// What a name stands for, in terms that hold across analyses.
struct Symbol {
  std::string name;                   // as it was defined, so without a prefix
  std::optional<Location> definition; // none for a builtin or a special form
  bool isShared = false;              // a module exports it
};

// A name in the file, and its meaning.
struct Mention {
  Range range;
  Symbol symbol;
  Documentation documentation;
};

std::optional<Mention> mentionAt(const Analysis& analysis, Position position);

// Where the analysed file names the symbol, in order. Its definition is not among these.
std::vector<Range> findUses(const Analysis& analysis, const Symbol& symbol);

struct OutlineEntry {
  Documentation documentation;
  Range name;
  Range whole; // the toplevel form
};

// The file's toplevel definitions, in order.
std::vector<OutlineEntry> outlineOf(const Analysis& analysis);

} // namespace pavo::editor
