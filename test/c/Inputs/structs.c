/* Structs for memory.pavo. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

struct inner {
  int16_t low;
  long wide;
  uint8_t last;
};

struct outer {
  bool flag;
  double real;
  int8_t tiny[3];
  struct inner pair[2];
  float single;
  const char* text;
  uint16_t grid[2][3];
  void* self;
  unsigned long count;
  uint8_t end;
};

#define AT(field) offsetof(struct outer, field)

size_t layout(int index) {
  static const size_t all[] = {
      sizeof(struct inner),
      sizeof(struct outer),
      AT(flag),
      AT(real),
      AT(tiny[2]),
      AT(pair[1].wide),
      AT(pair[1].last),
      AT(single),
      AT(text),
      AT(grid[1][2]),
      AT(self),
      AT(count),
      AT(end),
  };
  return all[index];
}

static const struct outer sample = {
    true, 2.5, {-1, -2, -3}, {{4, -5, 6}, {-7, 8, 255}}, 0.25f, "text", {{1, 2, 3}, {4, 5, 65535}},
    NULL, 9,   10,
};

void fill_outer(struct outer* outer) {
  memcpy(outer, &sample, sizeof sample);
}

/* The padding of both is zero. */
bool is_sample(const struct outer* outer) {
  struct outer copy;
  memcpy(&copy, outer, sizeof copy);
  copy.text = sample.text;
  return strcmp(outer->text, sample.text) == 0 && memcmp(&copy, &sample, sizeof copy) == 0;
}
