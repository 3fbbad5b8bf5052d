#include "runtime/collections/poison.h"

#include "runtime/collections/sorted_leaf.h"
#include "runtime/collections/sorted_search.h"

namespace pavo {

void poisonSlot(Value container, Value key) {
  if (container.is(Kind::Map)) {
    Path path(container);
    const sorted::Place place = sorted::search(path, sorted::Key::of(key));
    if (place.found && path.tip().isOwned()) {
      sorted::valuesOf(path.tip())[place.index] = kPoison;
    }
  } else if (container.is(Kind::ValueOpaque)) {
    if (container.isOwned() && container.layout() == Layout::Values) {
      container.as<Value>()[key.payload] = kPoison;
    }
  } else if (container.isSequence() && key.payload < static_cast<Word>(countOf(container))) {
    Int index = key.asInt();
    const Value leaf = leafAt(container, index);
    if (leaf.isOwned() && leaf.layout() == Layout::Values) {
      leaf.as<Value>()[index] = kPoison;
    }
  }
}

} // namespace pavo
