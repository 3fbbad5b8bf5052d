// The core tree: a whole program after expansion, with every name resolved. The evaluator runs it
// as it is, and the compiler lowers it to a flow graph. Nodes live in the collected heap.
#pragma once

#include "runtime/builtins/builtin.h"
#include "runtime/foreign/type.h"
#include "runtime/memory/heap.h"
#include "runtime/value/name.h"

#include <optional>

namespace pavo::core {

struct Lambda;
struct Expr;

struct Variable {
  const Name* name = nullptr;
  OriginId origin = 0;
  bool isMutable = false;
  bool isToplevel = false; // defined directly in a file's body
};

// A tagged base whose derived structs each name their `kKind`.
template <class KindEnum>
struct Node {
  KindEnum kind;
  OriginId origin = 0;

  template <class T>
  const T& as() const {
    return static_cast<const T&>(*this);
  }
  template <class T>
  const T* tryAs() const {
    return kind == T::kKind ? &as<T>() : nullptr;
  }
};

template <class Base, auto TheKind>
struct NodeOf : Base {
  static constexpr auto kKind = TheKind;
  NodeOf() { this->kind = TheKind; }
};

enum class PatternKind : std::uint8_t { Binder, Literal, Sequence, Map, Guard };

struct Pattern : Node<PatternKind> {};

// `_`, a name, or `(:named name inner)`. Each variable has one binder.
struct BinderPattern : NodeOf<Pattern, PatternKind::Binder> {
  Variable* variable = nullptr; // null for `_`
  Pattern* inner = nullptr;     // null matches anything
};

struct LiteralPattern : NodeOf<Pattern, PatternKind::Literal> {
  Value value;
};

struct SequencePattern : NodeOf<Pattern, PatternKind::Sequence> {
  Kind sequenceKind = Kind::Array;
  GcVector<Pattern*> items;
  Pattern* rest = nullptr;
};

struct MapPattern : NodeOf<Pattern, PatternKind::Map> {
  GcVector<std::pair<Value, Pattern*>> entries; // keys ascend
};

struct GuardPattern : NodeOf<Pattern, PatternKind::Guard> {
  Pattern* inner = nullptr;
  Expr* test = nullptr;
};

enum class ExprKind : std::uint8_t {
  Constant,
  BuiltinRef,
  VariableRef,
  Assign,
  Collection,
  If,
  Block,
  Define,
  DefineFunctions,
  Lambda,
  Call,
  Case,
  Throw,
  Try,
  For,
};

struct Expr : Node<ExprKind> {};

// Not owned, free of origins, and with no cell, opaque or function that is not builtin,
// except in a form that was handed to `eval`.
struct Constant : NodeOf<Expr, ExprKind::Constant> {
  Value value;
  // What a macro gets in its place, if that differs: there, quoted names remember their scope.
  std::optional<Value> compileTimeValue;
};

struct BuiltinRef : NodeOf<Expr, ExprKind::BuiltinRef> {
  const Builtin* builtin = nullptr;
};

struct VariableRef : NodeOf<Expr, ExprKind::VariableRef> {
  Variable* variable = nullptr;
};

struct Assign : NodeOf<Expr, ExprKind::Assign> {
  Variable* variable = nullptr;
  Expr* value = nullptr;
};

// An array, application, set or map. Items are in the order of evaluation; a map's alternate.
struct Collection : NodeOf<Expr, ExprKind::Collection> {
  Kind collectionKind = Kind::Array;
  bool isTemplate = false; // part of a quasiquote
  GcVector<Expr*> items;
};

enum class Likelihood : std::uint8_t { Unknown, Likely, Unlikely };

struct If : NodeOf<Expr, ExprKind::If> {
  Expr* test = nullptr;
  Expr* then = nullptr;
  Expr* otherwise = nullptr;
  Likelihood likelihood = Likelihood::Unknown;
};

// Gives its last statement's value, or nil.
struct Block : NodeOf<Expr, ExprKind::Block> {
  GcVector<Expr*> statements;
};

// A statement that binds for the rest of its block, or throws `:err-match`. Gives nil.
struct Define : NodeOf<Expr, ExprKind::Define> {
  Pattern* pattern = nullptr;
  Expr* value = nullptr;
};

// A statement that makes functions which see one another, in order. Their variables are immutable.
struct DefineFunctions : NodeOf<Expr, ExprKind::DefineFunctions> {
  GcVector<std::pair<Variable*, Lambda*>> functions;
};

// An argument that its parameter does not match is `:err-match` of that argument.
struct Lambda : NodeOf<Expr, ExprKind::Lambda> {
  const Name* name = nullptr; // null if anonymous
  bool isDefn = false;
  bool isLoop = false; // to a report, it is part of the function around it
  GcVector<Pattern*> parameters;
  Pattern* rest = nullptr;
  Expr* body = nullptr;
};

struct Call : NodeOf<Expr, ExprKind::Call> {
  Expr* callee = nullptr;
  GcVector<Expr*> arguments;
};

struct Arm {
  Pattern* pattern;
  Expr* body;
};

struct Case : NodeOf<Expr, ExprKind::Case> {
  Expr* subject = nullptr;
  GcVector<Arm> arms;
};

struct Throw : NodeOf<Expr, ExprKind::Throw> {
  Expr* value = nullptr;
};

// What no handler matches is thrown on, from its first place.
struct Try : NodeOf<Expr, ExprKind::Try> {
  Expr* body = nullptr;
  GcVector<Arm> handlers;
};

// An iterator is called with a new symbol, one for the whole loop. A mismatch is thrown from the
// pattern's origin, and everything else from the loop's.
struct For : NodeOf<Expr, ExprKind::For> {
  Pattern* pattern = nullptr;
  Expr* collection = nullptr;
  Expr* body = nullptr;
};

// What a program has to do with C.
struct Linkage {
  struct Library {
    const Name* name; // as `-l` takes it
    OriginId origin;
  };

  bool usesC = false; // some code names the effect `extern`
  GcVector<Library> libraries = {};
  GcVector<foreign::Declaration> externs = {}; // that it needs: see externs.h
  GcVector<foreign::Declaration> exports = {};
};

// The toplevel statements of every file, in the order in which they run.
struct Program {
  GcVector<Expr*> statements;
  Linkage linkage;
};

} // namespace pavo::core
