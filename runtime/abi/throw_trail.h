// A throw that some caller may catch travels by returning, so its frames are gone by the time that
// it turns out to be uncaught. Each call that it comes out of therefore adds itself to a *trail*.
#pragma once

#include "runtime/abi/call_tables.h"
#include "runtime/value/value.h"

namespace pavo {

// The call at `site` has given this thrown value, which comes back as it is.
extern "C" Value pavo_relay_error(Word tag, Word payload, Word site);

// The site that `pavo_site` holds, or null.
const Site* currentSite();

// Where the value in flight was thrown, and then the calls that it has come out of.
void listTrailOfThrow(CallList& calls);

} // namespace pavo
