// An origin takes the upper half of the tag, where a flat collection has its count.
#include "runtime/collections/origin.h"

#include "runtime/collections/sequence_tree.h"
#include "runtime/collections/sorted_tree.h"

namespace pavo {
namespace {

bool hasIdentityTag(Value form) {
  return form.kind() >= Kind::Function;
}

bool isFlatCollection(Value form) {
  return form.isCollection() && !form.isTree();
}

} // namespace

OriginId originOf(Value form) {
  if (hasIdentityTag(form) || isFlatCollection(form)) {
    return 0;
  }
  return static_cast<OriginId>(form.tag >> tags::kCountShift);
}

Value withOrigin(Value form, OriginId origin) {
  if (hasIdentityTag(form)) {
    return form;
  }
  if (origin == 0 && form.isCollection()) {
    return plain(form.shared());
  }
  if (isFlatCollection(form)) {
    form = form.isSequence() ? seq::Tree::wrap(form) : sorted::Tree::wrap(form);
  }
  return {(form.tag & tags::kShapeMask) | Word{origin} << tags::kCountShift, form.payload};
}

} // namespace pavo
