/* Functions of every type, for types.pavo. It is compiled with optimisation, so that it relies on
 * its caller to extend small integers as the ABI says. */
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* What arrived, as an argument and from a callback; and a result with other bits above it. */
#define INTEGER(name, Type)                                                                        \
  int64_t widen_##name(Type x) {                                                                   \
    return (int64_t)x;                                                                             \
  }                                                                                                \
  bool is_all_ones_##name(Type x) {                                                                \
    return x == (Type) - 1;                                                                        \
  }                                                                                                \
  Type narrow_##name(int64_t x) {                                                                  \
    return (Type)x;                                                                                \
  }                                                                                                \
  int64_t through_##name(Type (*f)(Type), int64_t x) {                                             \
    return (int64_t)f((Type)x);                                                                    \
  }                                                                                                \
  size_t size_of_##name(void) {                                                                    \
    return sizeof(Type);                                                                           \
  }

INTEGER(i8, int8_t)
INTEGER(i16, int16_t)
INTEGER(i32, int32_t)
INTEGER(i64, int64_t)
INTEGER(u8, uint8_t)
INTEGER(u16, uint16_t)
INTEGER(u32, uint32_t)
INTEGER(u64, uint64_t)
INTEGER(int, int)
INTEGER(uint, unsigned)
INTEGER(long, long)
INTEGER(ulong, unsigned long)
INTEGER(size, size_t)

float halve_f32(float x) {
  return x / 2;
}

double halve_f64(double x) {
  return x / 2;
}

double special(int which) {
  return which == 0 ? -0.0 : which == 1 ? INFINITY : NAN;
}

bool negate(bool x) {
  return !x;
}

static int counter;

void count(void) {
  ++counter;
}

int* counter_address(void) {
  return &counter;
}

const void* same_pointer(const void* p) {
  return p;
}

const char* after_first(const char* text) {
  return text == NULL ? NULL : text + 1;
}

uint32_t hash_bytes(const unsigned char* bytes, size_t size) {
  uint32_t hash = 0;
  while (size-- > 0) {
    hash = (hash * 31 + *bytes++) % 1000003;
  }
  return hash;
}

int fill(int8_t* small, int by, float* real, const char** text, void** untouched) {
  *small -= by;
  *real += 0.5f;
  *text = "out";
  return *untouched == NULL;
}

int fail_with(int error) {
  if (error != 0) {
    errno = error;
  }
  return -1;
}

static char report[512];

const char* twelve(int8_t a, double b, uint16_t c, float d, int64_t e, const char* f, bool g,
                   uint32_t h, float i, int16_t j, const unsigned char* k, uint8_t l) {
  snprintf(report, sizeof report, "%d %.2f %d %.2f %lld %s %d %u %.2f %d %d %d", a, b, c, d,
           (long long)e, f, g, h, i, j, k[1], l);
  return report;
}

/* More of each class than any target has registers for. */
#define CROWD                                                                                      \
  float a, int8_t b, double c, uint8_t d, float e, int16_t f, double g, uint16_t h, float i,       \
      int32_t j, double k, uint32_t l, float m, int64_t n, double o, int8_t p, float q,            \
      uint32_t r, double s, int16_t t, float u, bool v

const char* crowd(CROWD) {
  snprintf(report, sizeof report,
           "%g %d %g %d %g %d %g %d %g %d %g %u %g %d %g %d %g %u %g %d %g %d", a, b, c, d, e, f, g,
           h, i, j, k, l, m, (int)n, o, p, q, r, s, t, u, v);
  return report;
}

float call_crowd(float (*callback)(CROWD)) {
  return callback(1.5f, -2, 3.5, 254, 5.5f, -6, 7.5, 65528, 9.5f, -10, 11.5, 4294967284u, 13.5f,
                  -14, 15.5, -16, 17.5f, 4294967278u, 19.5, -20, 21.5f, true);
}

/* Each letter names the type of the next argument. */
const char* describe(float scale, const char* letters, ...) {
  va_list rest;
  va_start(rest, letters);
  char* end = report + sprintf(report, "%g:", scale);
  for (; *letters != '\0'; ++letters) {
    end += *letters == 'i'   ? sprintf(end, " %d", va_arg(rest, int))
           : *letters == 'u' ? sprintf(end, " %u", va_arg(rest, unsigned))
           : *letters == 'l' ? sprintf(end, " %ld", va_arg(rest, long))
           : *letters == 'q' ? sprintf(end, " %lld", va_arg(rest, long long))
           : *letters == 'd' ? sprintf(end, " %g", va_arg(rest, double))
                             : sprintf(end, " %s", va_arg(rest, const char*));
  }
  va_end(rest);
  return report;
}
