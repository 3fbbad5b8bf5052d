// The general insert, which copies what is shared and splits what is full.
#pragma once

#include "runtime/collections/sorted_key.h"

namespace pavo::sorted {

[[gnu::noinline]] Value insertAnyhow(Value collection, const Key& key, Value value);
[[gnu::noinline]] Value insertAnyhow(Value collection, IntKey key, Value value);
[[gnu::noinline]] Value insertAnyhow(Value collection, ShortKey key, Value value);

} // namespace pavo::sorted
