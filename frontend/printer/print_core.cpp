// The core tree as an outline: a line a node, with its children indented beneath it.
#include "frontend/printer/print.h"
#include "frontend/printer/variable_names.h"
#include "runtime/syntax/writer.h"
#include "runtime/value/identity.h"

#include <fmt/format.h>

#include <algorithm>

namespace pavo {
namespace printer {
namespace {

// Past this a line shows its depth as a number, which keeps the text linear in size.
constexpr std::size_t kDeepestShownLevel = 40;

std::string_view kindName(Kind kind) {
  return typeKeyword(kind).as<Name>()->text();
}

class CorePrinter {
public:
  explicit CorePrinter(const Sources& sources) : sources_(sources) {}

  std::string printProgram(const core::Program& program) {
    printChild(program.statements);
    return std::move(out_);
  }

private:
  // Children may be nodes, null, or lists of nodes.
  template <class... Children>
  void node(OriginId origin, std::string_view title, const Children&... children) {
    out_.append(2 * std::min(depth_, kDeepestShownLevel), ' ');
    out_ += depth_ > kDeepestShownLevel ? fmt::format("[{}] ", depth_) : "";
    out_ += title;
    if (const Place place = sources_.placeOf(origin); place.file) {
      out_ += place.file == lastFile_ ? fmt::format(" <{}:{}>", place.line, place.column)
                                      : fmt::format(" <{}>", toString(place));
      lastFile_ = place.file;
    }
    out_ += '\n';
    ++depth_;
    (printChild(children), ...);
    --depth_;
  }

  template <class Child>
  void printChild(const GcVector<Child>& children) {
    for (const Child& child : children) {
      printChild(child);
    }
  }

  void printChild(const core::Arm& arm) { node(0, "arm", arm.pattern, arm.body); }

  void printChild(const std::pair<core::Variable*, core::Lambda*>& function) {
    node(function.first->origin, "function " + names_.of(*function.first), function.second);
  }

  void printChild(const std::pair<Value, core::Pattern*>& entry) {
    node(0, "key " + syntax::repr(entry.first), entry.second);
  }

  void printChild(const core::Pattern* pattern) {
    if (!pattern) {
      return;
    }
    const OriginId origin = pattern->origin;
    if (const auto* binder = pattern->tryAs<core::BinderPattern>()) {
      const core::Variable* variable = binder->variable;
      node(origin,
           fmt::format("bind {}{}", variable && variable->isMutable ? "mutable " : "",
                       variable ? names_.of(*variable) : "_"),
           binder->inner);
    } else if (const auto* sequence = pattern->tryAs<core::SequencePattern>()) {
      node(origin,
           fmt::format("match {}{}", kindName(sequence->sequenceKind),
                       sequence->rest ? " with rest" : ""),
           sequence->items, sequence->rest);
    } else if (const auto* map = pattern->tryAs<core::MapPattern>()) {
      node(origin, "match map", map->entries);
    } else if (const auto* guard = pattern->tryAs<core::GuardPattern>()) {
      node(origin, "guard", guard->inner, guard->test);
    } else {
      node(origin, "match " + syntax::repr(pattern->as<core::LiteralPattern>().value));
    }
  }

  void printChild(const core::Expr* expression) {
    const OriginId origin = expression->origin;
    if (const auto* constant = expression->tryAs<core::Constant>()) {
      node(origin, "constant " + syntax::repr(constant->value));
    } else if (const auto* builtin = expression->tryAs<core::BuiltinRef>()) {
      node(origin, fmt::format("builtin {}", builtin->builtin->name));
    } else if (const auto* reference = expression->tryAs<core::VariableRef>()) {
      node(origin, "variable " + names_.of(*reference->variable));
    } else if (const auto* assign = expression->tryAs<core::Assign>()) {
      node(origin, "assign " + names_.of(*assign->variable), assign->value);
    } else if (const auto* collection = expression->tryAs<core::Collection>()) {
      node(origin, kindName(collection->collectionKind), collection->items);
    } else if (const auto* branch = expression->tryAs<core::If>()) {
      constexpr std::string_view kTitles[] = {"if", "if likely", "if unlikely"};
      node(origin, kTitles[static_cast<int>(branch->likelihood)], branch->test, branch->then,
           branch->otherwise);
    } else if (const auto* block = expression->tryAs<core::Block>()) {
      node(origin, "block", block->statements);
    } else if (const auto* define = expression->tryAs<core::Define>()) {
      node(origin, "define", define->pattern, define->value);
    } else if (const auto* functions = expression->tryAs<core::DefineFunctions>()) {
      node(origin, "define functions", functions->functions);
    } else if (const auto* lambda = expression->tryAs<core::Lambda>()) {
      node(origin, lambda->rest ? "lambda with rest" : "lambda", lambda->parameters, lambda->rest,
           lambda->body);
    } else if (const auto* call = expression->tryAs<core::Call>()) {
      node(origin, "call", call->callee, call->arguments);
    } else if (const auto* choice = expression->tryAs<core::Case>()) {
      node(origin, "case", choice->subject, choice->arms);
    } else if (const auto* attempt = expression->tryAs<core::Try>()) {
      node(origin, "try", attempt->body, attempt->handlers);
    } else if (const auto* loop = expression->tryAs<core::For>()) {
      node(origin, "for", loop->pattern, loop->collection, loop->body);
    } else {
      node(origin, "throw", expression->as<core::Throw>().value);
    }
  }

  const Sources& sources_;
  VariableNames names_;
  std::string out_;
  std::size_t depth_ = 0;
  const SourceFile* lastFile_ = nullptr;
};

} // namespace
} // namespace printer

std::string printCore(const core::Program& program, const Sources& sources) {
  return printer::CorePrinter(sources).printProgram(program);
}

} // namespace pavo
