// How `pavoc test` and a program that runs tests talk. The program's output is no use for that, as
// a test may print anything, and nor is its status, as a test may end it.
#pragma once

namespace pavo::journal {

// Environment variables: the file to which the program adds marks, and how many tests to skip.
inline constexpr const char* kPathVariable = "PAVO_TEST_JOURNAL";
inline constexpr const char* kSkippedVariable = "PAVO_TESTS_SKIPPED";

// Each test that runs leaves the first mark, and then one of the others.
inline constexpr char kStarted = '>';
inline constexpr char kPassed = '.';
inline constexpr char kFailed = 'F';

} // namespace pavo::journal
