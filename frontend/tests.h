// Turns a file's `deftest`s into the last statements of its program, for `pavoc test`.
#pragma once

#include <string>
#include <vector>

namespace pavo {

namespace expander {
struct Session;
} // namespace expander

// Adds those that the session's filter lets through. Gives, for each, the line that opens the
// report of its failure: `FAIL PLACE: "NAME"`.
std::vector<std::string> addTests(expander::Session& session);

} // namespace pavo
