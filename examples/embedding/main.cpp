// Prices each `ITEM COUNT` of its arguments with the Pavo function in pricing.pavo.
//
//     cmake -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build && build/shop seed 12
#include "pricing.h"

#include <cstdlib>
#include <iostream>

int main(int count, char** arguments) {
  for (int index = 1; index + 1 < count; index += 2) {
    const char* item = arguments[index];
    const int64_t cents = pricing_price(item, std::atoi(arguments[index + 1]));
    if (const char* report = pavo_error()) {
      std::cerr << report << '\n';
      return EXIT_FAILURE;
    }
    std::cout << item << ": " << cents << " cents\n";
  }
}
