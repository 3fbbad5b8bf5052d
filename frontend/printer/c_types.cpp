#include "frontend/printer/c_types.h"

#include "frontend/core/build.h"

namespace pavo::printer {
namespace {

Value applicationOf(const GcVector<Value>& items) {
  return core::collect(Kind::Application, items);
}

} // namespace

Value formOf(foreign::Type type) {
  switch (type.shape()) {
  case foreign::Shape::Function:
    return applicationOf({"fn"_kw, formOf(type.result()), formOfParameters(type)});
  case foreign::Shape::Out:
    return applicationOf({"out"_kw, formOf(type.element())});
  case foreign::Shape::Array:
    return applicationOf({"array"_kw, formOf(type.element()), Value::integer(Int(type.count()))});
  case foreign::Shape::Struct: {
    GcVector<Value> items = {"struct"_kw};
    for (const foreign::Field& field : type.fields()) {
      const Value name = identifier(field.name.as<const Name>()->text());
      items.push_back(applicationOf({name, formOf(field.type)}));
    }
    return applicationOf(items);
  }
  default:
    return keyword(type.scalar().name);
  }
}

Value formOfParameters(foreign::Type function) {
  GcVector<Value> items;
  for (const foreign::Type parameter : function.parameters()) {
    items.push_back(formOf(parameter));
  }
  if (const std::optional<Word> first = function.firstVariadic()) {
    items.insert(items.begin() + Int(*first), identifier("&"));
  }
  return core::collect(Kind::Array, items);
}

} // namespace pavo::printer
