#include "frontend/expander/c_types.h"

#include "frontend/expander/names.h"
#include "frontend/expander/session.h"
#include "runtime/collections/branch.h"

#include <set>

namespace pavo::expander {
namespace {

using foreign::Shape;
using foreign::Type;

class TypeParser {
public:
  enum class Place : std::uint8_t { Memory, Result, ArgumentOfC, ArgumentOfPavo };

  explicit TypeParser(const Form& form) : form_(form), scope_(form.scope) {}

  // It works on a copy of the parser, whose scope has entered the type.
  std::optional<Type> parse(Value written, Place place) const {
    TypeParser inner = *this;
    if (!inner.scope_.enter(written)) {
      return std::nullopt;
    }
    const std::optional<Type> type = inner.parseAnywhere(written);
    if (!type || !inner.checkPlace(*type, written, place)) {
      return std::nullopt;
    }
    // A function can be lent only for a call.
    return type->is(Shape::Function) && place != Place::ArgumentOfC ? Type::named("pointer") : type;
  }

  std::optional<Type> parseFields(Forms clauses, Value whole) const {
    if (clauses.empty()) {
      return reject(whole, "a struct needs a field");
    }
    GcVector<foreign::Field> fields;
    std::set<const Name*> names;
    Word size = 0;
    for (const Value clause : clauses) {
      if (!headOf(clause).is(Kind::Identifier) || countOf(clause) != 2) {
        return reject(clause, "expected (field type)");
      }
      const GcVector<Value> parts = itemsOf(clause);
      if (!names.insert(nameOf(parts[0])).second) {
        return reject(parts[0], fmt::format("the struct has two fields `{}`", spell(parts[0])));
      }
      const std::optional<Type> type = parse(parts[1], Place::Memory);
      if (!type) {
        return std::nullopt;
      }
      if ((size += type->size()) > Type::kLargestSize) {
        return reject(clause, "the struct is larger than any memory");
      }
      fields.push_back({keyword(spell(parts[0])), *type});
    }
    return Type::structure(fields);
  }

  std::optional<Type> parseFunction(Value result, Value parameters, Callee callee) const {
    const std::optional<Type> resultType = parse(result, Place::Result);
    if (!resultType || !form_.expect(parameters, Kind::Array, "an array of types")) {
      return std::nullopt;
    }
    GcVector<Type> types;
    std::optional<Word> firstVariadic;
    for (const Value parameter : itemsOf(parameters)) {
      if (!isIdentifier(parameter, "&")) {
        const auto type =
            parse(parameter, callee == Callee::C ? Place::ArgumentOfC : Place::ArgumentOfPavo);
        if (!type) {
          return std::nullopt;
        }
        types.push_back(*type);
      } else if (callee == Callee::Pavo) {
        return reject(parameter, "a function that C calls cannot be variadic");
      } else if (std::exchange(firstVariadic, types.size())) {
        return reject(parameter, "a list of types has at most one `&`");
      }
    }
    return Type::function(*resultType, types, firstVariadic);
  }

private:
  std::nullopt_t reject(Value part, std::string_view why, std::string hint = "") const {
    scope_.session->hasFailedMacro = true;
    scope_.report<DiagnosticKind::BadCType>(part, why).withHint(std::move(hint));
    return std::nullopt;
  }

  std::optional<Type> parseAnywhere(Value written) const {
    if (written.is(Kind::Keyword)) {
      return parseScalar(written);
    }
    if (isName(written)) {
      return parseName(written);
    }
    const Value head = headOf(written);
    const GcVector<Value> items = head.is(Kind::Keyword) ? itemsOf(written) : GcVector<Value>();
    if (isKeyword(head, "out") && items.size() == 2) {
      const std::optional<Type> element = parse(items[1], Place::Memory);
      return element ? std::optional(Type::out(*element)) : std::nullopt;
    }
    if (isKeyword(head, "array") && items.size() == 3) {
      return parseArray(items[1], items[2]);
    }
    if (isKeyword(head, "fn") && items.size() == 3) {
      return parseFunction(items[1], items[2], Callee::Pavo);
    }
    if (isKeyword(head, "struct")) {
      return parseFields(Forms(items).subspan(1), written);
    }
    return reject(written, fmt::format("`{}` is none", abbreviate(written)),
                  "write a keyword such as :int, the name of a struct, (:out type), "
                  "(:array type n) or (:fn result [type...])");
  }

  std::optional<Type> parseScalar(Value name) const {
    const std::string_view text = name.as<const Name>()->text();
    if (scope_.session->options.hasNarrowLong && (text == "long" || text == "ulong")) {
      return Type::named(text == "long" ? "int" : "uint");
    }
    if (const std::optional<Type> type = Type::named(text)) {
      return type;
    }
    std::string hint = "the keywords are";
    for (const foreign::Scalar& scalar : foreign::allScalars()) {
      hint += fmt::format(" :{}", scalar.name);
    }
    return reject(name, fmt::format("there is no `:{}`", text), hint);
  }

  std::optional<Type> parseName(Value name) const {
    const Binding* binding = scope_.resolve(name);
    if (binding && binding->role == Binding::Role::CType) {
      return Type(binding->foreign);
    }
    if (binding && binding->role == Binding::Role::Broken) {
      scope_.session->diagnostics.addSilentFailure();
      return std::nullopt;
    }
    if (Type::named(spell(name))) {
      return reject(name, fmt::format("`{}` is no struct", spell(name)),
                    fmt::format("write :{}", spell(name)));
    }
    if (!binding) {
      reportUnbound(name, scope_);
      return std::nullopt;
    }
    return reject(name, fmt::format("`{}` is no struct", spell(name)),
                  "a type is written literally, and cannot be computed");
  }

  std::optional<Type> parseArray(Value written, Value count) const {
    const std::optional<Type> element = parse(written, Place::Memory);
    if (!element) {
      return std::nullopt;
    }
    if (!count.is(Kind::Int) || count.asInt() < 1) {
      return reject(count, "the length of an array is a positive int, written literally");
    }
    if (count.payload > Type::kLargestSize / element->size()) {
      return reject(count, "the array is larger than any memory");
    }
    return Type::array(*element, count.payload);
  }

  bool checkPlace(Type type, Value written, Place place) const {
    if (type.isAggregate() && place != Place::Memory) {
      reject(written,
             type.is(Shape::Struct) ? "a struct cannot be passed by value"
                                    : "an array cannot be passed by value",
             "if C takes a pointer to one, write :pointer, or (:out type) for one that it fills");
    } else if (type.is(Shape::Void) && place != Place::Result) {
      reject(written, "only a result can be :void",
             place == Place::Memory ? "" : "a function without parameters has []");
    } else if ((type.is(Shape::Bytes) || type.is(Shape::Out)) && place != Place::ArgumentOfC) {
      reject(written,
             fmt::format("only a parameter of an `extern` can be {}",
                         type.is(Shape::Out) ? ":out" : ":bytes"),
             "write :pointer, and read it with `c-load` or `c-bytes`");
    } else {
      return true;
    }
    return false;
  }

  const Form& form_;
  Scope scope_;
};

} // namespace

std::optional<Type> parseStoredType(const Form& form, Value written) {
  return TypeParser(form).parse(written, TypeParser::Place::Memory);
}

std::optional<Type> parseStruct(const Form& form, Value fields) {
  if (!form.expect(fields, Kind::Application, "a list of fields")) {
    return std::nullopt;
  }
  return TypeParser(form).parseFields(itemsOf(fields), fields);
}

std::optional<Type> parseFunctionType(const Form& form, Value result, Value parameters,
                                      Callee callee) {
  return TypeParser(form).parseFunction(result, parameters, callee);
}

} // namespace pavo::expander
