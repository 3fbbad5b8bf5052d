// What the workloads share: their size, and the generator of common.pavo.
#pragma once

#include <cstdio>
#include <cstdlib>

inline long size(char** arguments) {
  return std::strtol(arguments[1], nullptr, 10);
}

inline long nextRandom(long seed) {
  return seed * 48271 % 2147483647;
}
