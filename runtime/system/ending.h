// The ways a program ends. Every one writes what is buffered first.
#pragma once

#include <string_view>

namespace pavo {

inline constexpr int kFailureStatus = 1;
inline constexpr int kUsageStatus = 2;
inline constexpr int kFatalStatus = 70;

// Makes every ending print the collector's statistics.
void reportStatisticsAtEnd();

// What is left to do after the last form.
void finishProgram();

[[noreturn]] void exitProgram(int status);

// Prints `message` as a line to stderr and exits with kFatalStatus. Allocates nothing, and is safe
// in a signal handler.
[[noreturn]] void fatal(std::string_view message);
[[noreturn]] void outOfMemory();

} // namespace pavo
