// The core tree as a Pavo program that does the same. A definition is an `sf-case` or `sf-letfn`
// around the rest of its block; `for` stays as it is, since the compiler knows it whole.
#include "frontend/core/build.h"
#include "frontend/core/evident_kinds.h"
#include "frontend/printer/c_types.h"
#include "frontend/printer/layout.h"
#include "frontend/printer/print.h"
#include "frontend/printer/variable_names.h"
#include "runtime/collections/cursor.h"
#include "runtime/collections/text.h"
#include "runtime/syntax/writer.h"

#include <algorithm>

namespace pavo {
namespace printer {
namespace {

template <class... Items>
Doc group(const char* open, const char* close, std::size_t headCount, Items&&... items) {
  Doc doc(open, close, headCount);
  doc.add(std::forward<Items>(items)...);
  return doc;
}

template <class... Items>
Doc list(std::size_t headCount, Items&&... items) {
  return group("(", ")", headCount, std::forward<Items>(items)...);
}

Doc pair(Doc first, Doc second) {
  return group("", "", 1, std::move(first), std::move(second));
}

bool evaluatesToItself(Value value) {
  if (value.is(Kind::Array)) {
    Cursor cursor(value);
    for (Int index = 0; index < countOf(value); ++index) {
      if (!evaluatesToItself(cursor.item(index))) {
        return false;
      }
    }
    return true;
  }
  return !(KindSet::compounds() | Kind::Identifier | Kind::Symbol).has(value.kind());
}

bool isPlainBinder(const core::Pattern* pattern) {
  const auto* binder = pattern->tryAs<core::BinderPattern>();
  return binder && !binder->inner;
}

enum class Output : bool { Text, Forms };

class ExpandedPrinter {
public:
  explicit ExpandedPrinter(Output output) : output_(output) {}

  std::string printProgram(const core::Program& program) {
    std::string out;
    for (const core::Linkage::Library& library : program.linkage.libraries) {
      out += list(2, "extern-library", datum(text::makeString(library.name->text()))).render();
    }
    std::span<core::Expr* const> rest = program.statements;
    for (; !rest.empty() && !core::isDefinition(*rest.front()); rest = rest.subspan(1)) {
      out += print(*rest.front()).render();
    }
    return rest.empty() ? out : out + printStatements(rest).render();
  }

  Value toForm(const core::Expr& expression, const FreeNames& freeNames) {
    // A first pass finds the free names that are used, which no local variable may then take.
    ExpandedPrinter trial(Output::Forms);
    trial.print(expression);
    for (const auto& [variable, name] : freeNames) {
      if (trial.names_.hasNamed(*variable)) {
        names_.of(*variable);
        freeNames_.emplace(variable, name);
      }
    }
    GcVector<Value> forms;
    print(expression).appendForms(forms);
    return forms.front();
  }

private:
  // A form needs no spelling, and that of an opaque's content can be of any length.
  Doc literal(Value value) const {
    const std::string spelling = output_ == Output::Text ? syntax::repr(value) : "";
    return {(evaluatesToItself(value) ? "" : "$") + spelling, value};
  }

  Doc print(const core::Variable& variable) {
    const auto found = freeNames_.find(&variable);
    const std::string& name = names_.of(variable);
    return found == freeNames_.end() ? Doc(name) : Doc(name, found->second);
  }

  Doc print(const core::Expr& expression) {
    switch (expression.kind) {
    case core::ExprKind::Constant:
      return literal(expression.as<core::Constant>().value);
    case core::ExprKind::BuiltinRef:
      return std::string(expression.as<core::BuiltinRef>().builtin->name);
    case core::ExprKind::VariableRef:
      return print(*expression.as<core::VariableRef>().variable);
    case core::ExprKind::Assign: {
      const auto& assign = expression.as<core::Assign>();
      return list(2, "sf-set!", print(*assign.variable), print(*assign.value));
    }
    case core::ExprKind::Collection:
      return printCollection(expression.as<core::Collection>());
    case core::ExprKind::If: {
      const auto& branch = expression.as<core::If>();
      return addAll(list(2, "sf-if"), {branch.test, branch.then, branch.otherwise});
    }
    case core::ExprKind::Block:
      return printStatements(expression.as<core::Block>().statements);
    case core::ExprKind::Lambda:
      return addFunction(list(2, "sf-lambda"), expression.as<core::Lambda>());
    case core::ExprKind::Call: {
      const auto& call = expression.as<core::Call>();
      const Builtin* builtin = core::calledBuiltin(call);
      if (builtin && builtin->id > BuiltinId::NumberedType && builtin->has(Builtin::Foreign)) {
        return printFormForC(builtin->id, call);
      }
      return addAll(list(1, print(*call.callee)), call.arguments);
    }
    case core::ExprKind::Case: {
      const auto& choice = expression.as<core::Case>();
      return addArms(list(2, "sf-case", print(*choice.subject)), choice.arms);
    }
    case core::ExprKind::Throw:
      return list(2, "sf-throw", print(*expression.as<core::Throw>().value));
    case core::ExprKind::Try:
      return printTry(expression.as<core::Try>());
    case core::ExprKind::For: {
      const auto& loop = expression.as<core::For>();
      return addAll(list(3, "for", print(*loop.pattern)), {loop.collection, loop.body});
    }
    case core::ExprKind::Define:
    case core::ExprKind::DefineFunctions:
      break;
    }
    __builtin_unreachable();
  }

  // A form that stands for itself, and that nothing else keeps alive.
  Doc datum(Value form) { return {syntax::repr(madeForms_.emplace_back(form)), form}; }

  // Each call of an `extern` gets a declaration of its own.
  Doc printFormForC(BuiltinId id, const core::Call& call) {
    const Value constant = call.arguments[0]->as<core::Constant>().value;
    const GcVector<core::Expr*> operands(call.arguments.begin() + 1, call.arguments.end());
    if (id == BuiltinId::CLoad || id == BuiltinId::CStore) {
      const char* head = id == BuiltinId::CLoad ? "c-load" : "c-store";
      return addAll(list(2, head, datum(formOf(foreign::Type(constant)))), operands);
    }
    const foreign::Declaration declaration(constant);
    const foreign::Type type = declaration.type();
    Doc prototype = pair(datum(formOf(type.result())), datum(formOfParameters(type)));
    if (id == BuiltinId::CCallback) {
      return addAll(list(2, "c-callback", std::move(prototype)), operands);
    }
    Doc symbol = pair(":name", datum(text::makeString(declaration.symbol())));
    if (id == BuiltinId::CExport) {
      return list(2, "extern-export", print(*operands[0]), std::move(prototype), std::move(symbol));
    }
    const std::string name = names_.fresh("c-function");
    Doc definition = list(2, "extern", name, std::move(prototype), std::move(symbol));
    if (declaration.givesErrno()) {
      definition.add(":errno");
    }
    return list(1, "do", std::move(definition), addAll(list(1, name), operands));
  }

  Doc addAll(Doc doc, const GcVector<core::Expr*>& expressions) {
    for (const core::Expr* expression : expressions) {
      doc.add(print(*expression));
    }
    return doc;
  }

  Doc addArms(Doc doc, const GcVector<core::Arm>& arms) {
    for (const core::Arm& arm : arms) {
      Doc pattern = print(*arm.pattern);
      doc.add(pair(std::move(pattern), print(*arm.body)));
    }
    return doc;
  }

  Doc printStatements(std::span<core::Expr* const> statements) {
    if (statements.empty()) {
      return literal(Value::nil());
    }
    const auto definition = std::ranges::find_if(
        statements, [](const core::Expr* statement) { return core::isDefinition(*statement); });
    if (definition == statements.begin()) {
      Doc doc = printDefinition(*statements.front());
      doc.add(printStatements(statements.subspan(1))).continueAtSameIndent();
      return doc;
    }
    if (statements.size() == 1) {
      return print(*statements.front());
    }
    Doc doc = addAll(list(1, "sf-do"), {statements.begin(), definition});
    if (definition != statements.end()) {
      doc.add(printStatements({definition, statements.end()})).continueAtSameIndent();
    }
    return doc;
  }

  // All but the last item, which is the definition's scope.
  Doc printDefinition(const core::Expr& statement) {
    if (const auto* define = statement.tryAs<core::Define>()) {
      Doc pattern = print(*define->pattern);
      return list(3, "sf-case", print(*define->value), std::move(pattern));
    }
    Doc doc = list(1, "sf-letfn");
    for (const auto& [variable, lambda] : statement.as<core::DefineFunctions>().functions) {
      doc.add(addFunction(list(2, names_.of(*variable)), *lambda));
    }
    return doc;
  }

  // A parameter that is no binder gets a name, which the body then matches.
  Doc addFunction(Doc doc, const core::Lambda& lambda) {
    Doc parameters("[", "]", 1);
    std::vector<Doc> matches;
    const auto addParameter = [&](const core::Pattern* parameter) {
      if (isPlainBinder(parameter)) {
        parameters.add(print(*parameter));
        return;
      }
      const std::string name = names_.fresh("argument");
      parameters.add(name);
      matches.push_back(list(3, "sf-case", name, print(*parameter)));
    };
    std::ranges::for_each(lambda.parameters, addParameter);
    if (lambda.rest) {
      parameters.add("&");
      addParameter(lambda.rest);
    }
    Doc body = print(*lambda.body);
    for (; !matches.empty(); matches.pop_back()) {
      body = std::move(matches.back().add(std::move(body)));
    }
    doc.add(std::move(parameters), std::move(body));
    return doc;
  }

  Doc printTry(const core::Try& attempt) {
    Doc doc = list(1, "sf-try", print(*attempt.body));
    if (attempt.handlers.size() == 1 && isPlainBinder(attempt.handlers[0].pattern)) {
      return addArms(std::move(doc), attempt.handlers);
    }
    const std::string thrown = names_.fresh("thrown");
    Doc choice = addArms(list(2, "sf-case", thrown), attempt.handlers);
    choice.add(pair("_", list(2, "sf-throw", thrown)));
    doc.add(pair(thrown, std::move(choice)));
    return doc;
  }

  Doc printCollection(const core::Collection& collection) {
    const GcVector<core::Expr*>& items = collection.items;
    if (collection.collectionKind <= Kind::Application) {
      Doc array = addAll(Doc("[", "]", 1), items);
      return collection.collectionKind == Kind::Array ? std::move(array)
                                                      : list(2, "arr->app", std::move(array));
    }
    const bool isMap = collection.collectionKind == Kind::Map;
    Doc doc(isMap ? "{" : "@{", "}", 1);
    for (std::size_t index = 0; index < items.size(); ++index) {
      Doc item = print(*items[index]);
      doc.add(isMap ? pair(std::move(item), print(*items[++index])) : std::move(item));
    }
    return doc;
  }

  Doc print(const core::Pattern& pattern) {
    if (const auto* binder = pattern.tryAs<core::BinderPattern>()) {
      Doc name = binder->variable ? names_.of(*binder->variable) : "_";
      if (binder->variable && binder->variable->isMutable) {
        name = list(2, ":mut", std::move(name));
      }
      return binder->inner ? list(2, ":named", std::move(name), print(*binder->inner))
                           : std::move(name);
    }
    if (const auto* guard = pattern.tryAs<core::GuardPattern>()) {
      return addAll(list(2, ":guard", print(*guard->inner)), {guard->test});
    }
    if (const auto* map = pattern.tryAs<core::MapPattern>()) {
      Doc doc("{", "}", 1);
      for (const auto& [key, inner] : map->entries) {
        doc.add(pair({syntax::repr(key), key}, print(*inner)));
      }
      return doc;
    }
    if (const auto* sequence = pattern.tryAs<core::SequencePattern>()) {
      Doc doc = sequence->sequenceKind == Kind::Array ? Doc("[", "]", 1) : list(1, ":app");
      for (const core::Pattern* item : sequence->items) {
        doc.add(print(*item));
      }
      if (sequence->rest) {
        doc.add("&", print(*sequence->rest));
      }
      return doc;
    }
    return literal(pattern.as<core::LiteralPattern>().value);
  }

  Output output_;
  VariableNames names_;
  FreeNames freeNames_;
  GcVector<Value> madeForms_;
};

} // namespace
} // namespace printer

std::string printExpanded(const core::Program& program) {
  return printer::ExpandedPrinter(printer::Output::Text).printProgram(program);
}

Value toForm(const core::Expr& expression, const FreeNames& freeNames) {
  return printer::ExpandedPrinter(printer::Output::Forms).toForm(expression, freeNames);
}

} // namespace pavo
