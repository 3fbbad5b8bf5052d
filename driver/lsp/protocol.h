// The frontend's answers in the protocol's JSON, and the parameters of its messages.
#pragma once

#include "driver/lsp/completion.h"
#include "driver/lsp/documents.h"
#include "driver/lsp/navigation.h"

#include <llvm/Support/JSON.h>

namespace pavo::driver::lsp {

namespace json = llvm::json;

enum class ErrorCode : std::int16_t {
  ParseError = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  ServerNotInitialized = -32002,
};

// The value that the keys lead to; null if there is none.
const json::Value& fieldOf(const json::Value& value, std::initializer_list<llvm::StringRef> keys);

std::optional<editor::Position> toPosition(const json::Value& value);

// What an editor has said that it can do. Whatever it leaves unsaid, it cannot.
struct Client {
  bool hoversInMarkdown = false;
  bool completesInMarkdown = false;
  bool nestsSymbols = false;
  bool watchesFiles = false;
  bool watchesAnyFolder = false; // not only those of its workspace
};

// `params` are those of `initialize`.
Client toClient(const json::Value& params);

json::Value capabilities();

// The parameters of the request to be told when a Pavo file changes, in the workspace or below one
// of the folders with these URIs.
json::Value watchRegistration(const std::vector<std::string>& folders);

json::Value toJson(editor::Range range);
json::Value toJson(const editor::Location& location, const Documents& documents);
json::Value toJson(const editor::Finding& finding, const Documents& documents);
json::Value toJson(const editor::OutlineEntry& entry, const Document& document,
                   const Client& client);
json::Value toJson(const editor::Completion& completion, const Client& client);
json::Value toHover(const editor::Mention& mention, const Client& client);

// The edits that turn one text into the other.
json::Value toEdits(const SourceFile& old, std::string_view wanted);

} // namespace pavo::driver::lsp
