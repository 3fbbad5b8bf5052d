#include "driver/format/shape.h"

#include <algorithm>

namespace pavo::format {
namespace {

using Indent = Shape::Indent;
using Forms = std::vector<const Node*>;

struct BodyForm {
  std::string_view name;
  std::size_t operandsBeforeBody;
};

constexpr BodyForm kBodyForms[] = {
    {"as->", 2},       {"case", 1},          {"compiler-cond", 0},
    {"cond", 0},       {"def", 1},           {"do", 0},
    {"fn", 1},         {"for", 2},           {"for-range", 3},
    {"if", 1},         {"let", 2},           {"letfn", 0},
    {"loop", 2},       {"progn", 0},         {"set!", 1},
    {"sf-case", 1},    {"sf-do", 0},         {"sf-if", 1},
    {"sf-lambda", 1},  {"sf-letfn", 0},      {"sf-set!", 1},
    {"sf-try", 1},     {"try", 1},           {"unless", 1},
    {"when", 1},       {"while", 1},         {"defconstant", 1},
    {"defn", 2},       {"defmacro", 2},      {"define-symbol-macro", 1},
    {"extern", 2},     {"extern-export", 2}, {"extern-struct", 1},
    {"c-callback", 2}, {"match", 1},         {"defimplementation", 2},
};

// By convention, a macro of another file that is named like this takes one operand and a body.
constexpr std::string_view kBodyPrefixes[] = {"def", "with-", "when-", "if-", "let-", "for-"};

Forms formsOf(const Node& list) {
  Forms forms;
  for (const Node& item : list.items) {
    if (!item.isComment()) {
      forms.push_back(&item);
    }
  }
  return forms;
}

// A list's opener stands for it.
std::string_view textAt(const Forms& forms, std::size_t index) {
  return index < forms.size() ? std::string_view(forms[index]->text) : "";
}

bool isString(std::string_view text) {
  return text.ends_with('"') || text.ends_with('@');
}

std::string_view withoutPrefix(std::string_view name) {
  return name.substr(name.rfind('/') + 1);
}

// A function on a line of its own, after arguments that all share the first, is laid out as a body.
bool endsInCallback(const Forms& forms) {
  const auto startsLine = [](const Node* form) { return form->breaksBefore > 0; };
  return forms.size() > 2 && forms.back()->text == "(" &&
         textAt(formsOf(*forms.back()), 0) == "fn" &&
         std::find_if(forms.begin() + 1, forms.end(), startsLine) == forms.end() - 1;
}

bool isNamedLikeBodyMacro(std::string_view name) {
  return !name.starts_with("default") &&
         std::ranges::any_of(kBodyPrefixes, [&](auto prefix) { return name.starts_with(prefix); });
}

// The forms that have more to them than a header and a body.
void refine(Shape& shape, const Forms& forms) {
  const std::string_view head = withoutPrefix(textAt(forms, 0));
  const std::string_view second = textAt(forms, 1);
  if (head == "def" || head == "let") {
    shape.headerCount += second == ":mut" ? 1 : 0;
  } else if (head == "fn") {
    shape.headerCount += second != "[" && textAt(forms, 2) == "[" ? 1 : 0;
  } else if (head == "defn" || head == "defmacro") {
    shape.headerCount -= isString(textAt(forms, 2)) ? 1 : 0;
  } else if (head == "case" || head == "sf-case" || head == "try") {
    shape.firstPair = 2;
  } else if (head == "loop") {
    shape.bindingsIndex = 2;
  } else if (head == "cond" || head == "compiler-cond" || head == "match") {
    shape.holds = Shape::Holds::Clauses;
  } else if (head == "letfn" || head == "sf-letfn" || head == "defimplementation") {
    shape.holds = Shape::Holds::Functions;
  } else if (head == "if" && forms.size() > 4) {
    shape.firstPair = 1;
  }
  // A splice may stand for any number of forms, so there is no telling which pair up.
  if (std::ranges::any_of(forms, [](const Node* form) { return form->text == "@~"; })) {
    shape.firstPair = Shape::kNever;
  }
  // A block or a choice that starts on the first line lines up with that start.
  const bool mayLineUp = shape.headerCount == 1 || head == "if";
  if (mayLineUp && forms.size() > shape.headerCount && forms[1]->breaksBefore == 0 &&
      forms[shape.headerCount]->breaksBefore == 0) {
    shape.indent = Indent::Call;
  }
}

} // namespace

Style::Style(const Node& file) {
  for (const Node& item : file.items) {
    const Forms forms = formsOf(item);
    const std::size_t at = isString(textAt(forms, 2)) ? 3 : 2;
    if (textAt(forms, 0) != "defmacro" || textAt(forms, at) != "[") {
      continue;
    }
    const Forms parameters = formsOf(*forms[at]);
    if (parameters.size() >= 2 && textAt(parameters, parameters.size() - 2) == "&" &&
        parameters.back()->text == "body") {
      operandsBeforeBody_.emplace(textAt(forms, 1), parameters.size() - 2);
    }
  }
  for (const BodyForm& form : kBodyForms) {
    operandsBeforeBody_.insert_or_assign(std::string(form.name), form.operandsBeforeBody);
  }
}

Shape Style::shapeOf(const Node& list, const Shape& outer, std::size_t index) const {
  if (list.text == "{" || (list.text == "[" && index == outer.bindingsIndex)) {
    return {.firstPair = 0};
  }
  const Forms forms = formsOf(list);
  if (list.text != "(" || forms.empty()) {
    return {};
  }
  if (outer.holds == Shape::Holds::Clauses && index >= outer.headerCount) {
    return {.headerCount = 1};
  }
  if (outer.holds == Shape::Holds::Functions && forms.size() > 2 && index >= outer.headerCount &&
      (textAt(forms, 1) == "[" || (textAt(forms, 1) == "(" && outer.headerCount > 1))) {
    return {.indent = Indent::Body, .headerCount = 2};
  }
  return shapeOfApplication(forms);
}

Shape Style::shapeOfApplication(const Forms& forms) const {
  const Node& head = *forms.front();
  if (head.isList() && !head.isShorthand()) {
    return {};
  }
  // The library's macros may have a prefix, but `json/fn` is not `fn`.
  const bool isLibrarys = head.text.starts_with("types/");
  const auto known = operandsBeforeBody_.find(isLibrarys ? withoutPrefix(head.text) : head.text);
  if (known == operandsBeforeBody_.end()) {
    const bool hasBody = isNamedLikeBodyMacro(withoutPrefix(head.text)) || endsInCallback(forms);
    return {.indent = hasBody ? Indent::Body : Indent::Call, .headerCount = 2};
  }
  Shape shape{.indent = Indent::Body, .headerCount = known->second + 1};
  refine(shape, forms);
  return shape;
}

} // namespace pavo::format
