// The flow graph as text, for `--emit=flow`, `--print-after` and the verifier's reports.
#pragma once

#include "codegen/flow/graph.h"

#include <string>

namespace pavo::flow {

std::string print(const Program& program);

std::string nameOf(const Function& function);
std::string nameOf(const Variable& variable);
std::string describe(const Type& type);
std::string describe(const Instruction& instruction);

} // namespace pavo::flow
