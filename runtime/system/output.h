// A program's stdout and stderr. A failure to write stdout ends the program: by SIGPIPE if the
// reader has gone, else with the cause and status 1.
#pragma once

#include <string_view>

namespace pavo::io {

// Buffered; by line on a terminal.
void print(std::string_view octets);
void flush();

// Whether what has been flushed so far lacks a line end.
bool isMidLine();

// Not buffered. Flushes stdout first, so that the two keep their order when they share a file.
void printError(std::string_view octets);

} // namespace pavo::io
