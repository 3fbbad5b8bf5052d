// Where pavoc's own files are. All paths follow from the executable's, so the tree can be moved.
#pragma once

#include "codegen/target/target.h"

#include <string>

namespace pavo::driver {

std::string executablePath();

std::string libraryFolder();
std::string runtimeFolder(const codegen::Target& target);
bool isInstalled(const codegen::Target& target);

} // namespace pavo::driver
