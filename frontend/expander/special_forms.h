// The table of special forms, and one use of such a form, taken apart.
#pragma once

#include "frontend/expander/scope.h"

namespace pavo::expander {

enum class FormId : std::uint8_t {
#define PAVO_EXPRESSION(Id, ...) Id,
#include "frontend/core/special_forms.def"
};

class Form;

struct SpecialForm {
  FormId id;
  std::string_view name;
  Arity operands;
  std::string_view usage;
  std::string_view doc;
  core::Expr* (*expand)(const Form& form); // null if it is no expression

  // To the language, all but the few that expansion leaves are macros.
  bool isMacro() const { return !name.starts_with("sf-"); }
  bool needsTopLevel() const {
    return id == FormId::Import || id == FormId::Export || id == FormId::ExternExport ||
           id == FormId::Deftest;
  }
};

std::span<const SpecialForm> allSpecialForms();

class Form {
public:
  // `scope` has entered `whole`.
  Form(const SpecialForm& special, Value whole, const Scope& scope)
      : special(special), whole(whole), scope(scope), items_(itemsOf(whole)) {}

  const SpecialForm& special;
  const Value whole;
  const Scope scope;

  Value head() const { return items_[0]; }
  std::size_t size() const { return items_.size() - 1; }
  Value operator[](std::size_t index) const { return items_[index + 1]; }
  Forms from(std::size_t index) const { return Forms(items_).subspan(index + 1); }

  // Reports a fault at `part`, with the form's usage as the hint.
  Diagnostic& reject(Value part, std::string_view why) const;

  // Each of these reports what it finds wrong.
  bool checkOperandCount() const;
  bool expect(Value part, KindSet kinds, std::string_view what) const;
  bool expectName(Value part) const;

private:
  GcVector<Value> items_;
};

#define PAVO_EXPRESSION(Id, ...) core::Expr* expand##Id(const Form& form);
#define PAVO_STATEMENT(...)
#include "frontend/core/special_forms.def"

} // namespace pavo::expander
