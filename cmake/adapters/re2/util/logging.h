// RE2 without a log, which would bring C++'s streams and locales into every program that uses it.
#pragma once

#include <cassert>
#include <cstdio>
#include <cstdlib>

#include "util/util.h"

struct NoLog {
  template <class T>
  const NoLog& operator<<(const T&) const {
    return *this;
  }
};

// What follows one of these is never evaluated.
#define LOG(severity)                                                                              \
  while (false)                                                                                    \
  NoLog()
#define DCHECK(condition) LOG(FATAL)
#define DCHECK_EQ(left, right) LOG(FATAL)
#define DCHECK_NE(left, right) LOG(FATAL)
#define DCHECK_LE(left, right) LOG(FATAL)
#define DCHECK_LT(left, right) LOG(FATAL)
#define DCHECK_GE(left, right) LOG(FATAL)

#define CHECK_EQ(left, right) ((left) == (right) ? void() : std::abort())
