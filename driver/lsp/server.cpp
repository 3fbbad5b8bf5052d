#include "driver/lsp/server.h"

#include "driver/json_diagnostics.h"
#include "runtime/syntax/decode.h"

#include <algorithm>

namespace pavo::driver::lsp {
namespace {

struct Query {
  llvm::StringRef method;
  bool needsPosition;
  json::Value (Project::*answer)(const Document&, const json::Value&);
};

constexpr Query kQueries[] = {
    {"textDocument/hover", true, &Project::hover},
    {"textDocument/definition", true, &Project::definition},
    {"textDocument/references", true, &Project::references},
    {"textDocument/completion", true, &Project::completion},
    {"textDocument/documentSymbol", false, &Project::documentSymbol},
    {"textDocument/formatting", false, &Project::formatting},
};

void reply(const json::Value& id, json::Value result) {
  Connection::send(json::Object{{"id", id}, {"result", std::move(result)}});
}

void refuse(const json::Value& id, ErrorCode code, const llvm::Twine& message) {
  json::Object error{{"code", static_cast<int>(code)}, {"message", jsonText(message.str())}};
  Connection::send(json::Object{{"id", id}, {"error", std::move(error)}});
}

void publish(const Document& document, json::Value diagnostics) {
  json::Object params{{"uri", document.uri},
                      {"version", document.version},
                      {"diagnostics", std::move(diagnostics)}};
  Connection::send(
      json::Object{{"method", "textDocument/publishDiagnostics"}, {"params", std::move(params)}});
}

std::string uriIn(const json::Value& params) {
  return fieldOf(params, {"textDocument", "uri"}).getAsString().value_or("").str();
}

// To a request of the server's. None of those needs to know how it went.
bool isResponse(const json::Value& message) {
  const json::Object* fields = message.getAsObject();
  return fields != nullptr && fields->get("method") == nullptr &&
         (fields->get("result") != nullptr || fields->get("error") != nullptr);
}

// `change` has the new text of a range, or with no range, of the whole.
void applyChange(std::string& text, const json::Value& change) {
  const std::optional<llvm::StringRef> given = fieldOf(change, {"text"}).getAsString();
  if (!given) {
    return;
  }
  std::string inserted = given->str();
  syntax::normaliseLineEnds(inserted);
  const std::optional<editor::Position> start = toPosition(fieldOf(change, {"range", "start"}));
  const std::optional<editor::Position> end = toPosition(fieldOf(change, {"range", "end"}));
  if (start && end) {
    const std::size_t begin = editor::offsetOf(text, *start);
    text.replace(begin, editor::offsetOf(text, std::max(*start, *end)) - begin, inserted);
  } else {
    text = std::move(inserted);
  }
}

} // namespace

Status Server::run() {
  while (true) {
    while (!connection_.hasInput() && checkOneDocument()) {
    }
    llvm::Expected<std::optional<std::string>> body = connection_.receive();
    if (!body) {
      return fail(body.takeError());
    }
    if (!*body) {
      break;
    }
    llvm::Expected<json::Value> message = json::parse(**body);
    if (!message) {
      refuse(nullptr, ErrorCode::ParseError, llvm::toString(message.takeError()));
      continue;
    }
    if (isResponse(*message)) {
      continue;
    }
    const json::Value& id = fieldOf(*message, {"id"});
    const std::optional<llvm::StringRef> method = fieldOf(*message, {"method"}).getAsString();
    if (!method) {
      refuse(id, ErrorCode::InvalidRequest, "the message has no method");
    } else if (method == "exit") {
      break;
    } else if (id != nullptr) {
      handleRequest(id, *method, fieldOf(*message, {"params"}));
    } else if (state_ == State::Serving) {
      handleNotification(*method, fieldOf(*message, {"params"}));
    }
  }
  return state_ == State::ShutDown ? Status::Success : Status::Failure;
}

bool Server::checkOneDocument() {
  Document* document = project_.nextToCheck();
  if (document != nullptr) {
    publish(*document, project_.check(*document));
  }
  return document != nullptr;
}

void Server::handleRequest(const json::Value& id, llvm::StringRef method,
                           const json::Value& params) {
  if (state_ == State::Starting && method == "initialize") {
    initialize(params);
    json::Object about{{"name", "pavoc"}, {"version", PAVO_VERSION}};
    reply(id, json::Object{{"capabilities", capabilities()}, {"serverInfo", std::move(about)}});
  } else if (state_ == State::Starting) {
    refuse(id, ErrorCode::ServerNotInitialized, "the first request must be `initialize`");
  } else if (state_ == State::ShutDown || method == "initialize") {
    refuse(id, ErrorCode::InvalidRequest, "it is too late for `" + method + "`");
  } else if (method == "shutdown") {
    while (checkOneDocument()) {
    }
    state_ = State::ShutDown;
    reply(id, nullptr);
  } else {
    answerQuery(id, method, params);
  }
}

void Server::initialize(const json::Value& params) {
  state_ = State::Serving;
  project_.setClient(toClient(params));
  const auto add = [&](const json::Value& uri) {
    if (const std::optional<llvm::StringRef> text = uri.getAsString()) {
      project_.addFolder(pathOf(*text));
    }
  };
  if (const json::Array* folders = fieldOf(params, {"workspaceFolders"}).getAsArray()) {
    for (const json::Value& folder : *folders) {
      add(fieldOf(folder, {"uri"}));
    }
  } else {
    add(fieldOf(params, {"rootUri"}));
  }
}

// So that a module which changes on disk, as under `git checkout`, is read again.
void Server::watchFiles() {
  if (!project_.client().watchesFiles) {
    return;
  }
  std::vector<std::string> folders;
  if (project_.client().watchesAnyFolder) {
    for (const std::string& folder : project_.importFolders()) {
      folders.push_back(project_.documents().uriOf(folder));
    }
  }
  Connection::send(json::Object{{"id", "watch"},
                                {"method", "client/registerCapability"},
                                {"params", watchRegistration(folders)}});
}

void Server::answerQuery(const json::Value& id, llvm::StringRef method, const json::Value& params) {
  const Query* query = std::ranges::find(kQueries, method, &Query::method);
  Document* document = project_.documents().find(uriIn(params));
  if (query == std::end(kQueries)) {
    refuse(id, ErrorCode::MethodNotFound, "unknown method `" + method + "`");
  } else if (document == nullptr) {
    refuse(id, ErrorCode::InvalidParams, "the document is not open");
  } else if (query->needsPosition && !toPosition(fieldOf(params, {"position"}))) {
    refuse(id, ErrorCode::InvalidParams, "the position is missing or malformed");
  } else {
    reply(id, (project_.*query->answer)(*document, params));
  }
}

// No reply is allowed, so what is unknown or malformed is dropped.
void Server::handleNotification(llvm::StringRef method, const json::Value& params) {
  Documents& documents = project_.documents();
  const std::string uri = uriIn(params);
  const bool opens = method == "textDocument/didOpen" && !uri.empty();
  Document* document = opens ? &documents.open(uri) : documents.find(uri);
  if (method == "initialized") {
    watchFiles();
  } else if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles") {
    project_.noteUnknownChange();
  } else if (document != nullptr && method == "textDocument/didClose") {
    project_.noteChange(*document);
    publish(*document, json::Array{});
    documents.close(uri);
  } else if (document != nullptr && (opens || method == "textDocument/didChange")) {
    applyChange(document->text, fieldOf(params, {"textDocument"}));
    if (const json::Array* changes = fieldOf(params, {"contentChanges"}).getAsArray()) {
      for (const json::Value& change : *changes) {
        applyChange(document->text, change);
      }
    }
    document->version = fieldOf(params, {"textDocument", "version"}).getAsInteger().value_or(0);
    project_.noteChange(*document);
  }
}

} // namespace pavo::driver::lsp
