#include "runtime/collections/record.h"

#include "runtime/collections/path.h"

namespace pavo::record {

const Shape* pavo_shapes = nullptr;

Value copy(Value record) {
  void* values = allocate(static_cast<std::size_t>(record.flatCount()) * sizeof(Value));
  copyValues(static_cast<Value*>(values), record.as<Value>(), record.flatCount(), record);
  return Value::object(record.tag | tags::kOwned, values);
}

} // namespace pavo::record
