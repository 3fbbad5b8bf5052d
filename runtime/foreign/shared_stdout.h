// Where Pavo and C both print, Pavo writes through C's `stdout`. Their output then stays in order,
// at no cost to a call, and what C has buffered is written however the program ends.
#pragma once

namespace pavo::foreign {

// From now on.
extern "C" void pavo_share_stdout();

// What only C has printed can wait.
void flushIfPavoHasPrinted();

} // namespace pavo::foreign
