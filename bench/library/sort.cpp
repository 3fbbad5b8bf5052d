// As sort.pavo, with std::stable_sort.
#include "../workloads/common.h"

#include <algorithm>
#include <chrono>
#include <iostream>
#include <string>
#include <vector>

template <class Item>
void timeSort(std::vector<Item> items) {
  const auto start = std::chrono::steady_clock::now();
  std::stable_sort(items.begin(), items.end());
  const std::chrono::nanoseconds time = std::chrono::steady_clock::now() - start;
  std::cout << items[items.size() / 2] << ' ' << time.count() << '\n';
}

int main(int, char** arguments) {
  std::vector<long> numbers;
  std::vector<std::string> strings;
  for (long left = size(arguments), seed = 1; left > 0; --left) {
    seed = nextRandom(seed);
    numbers.push_back(seed);
    strings.push_back(std::to_string(seed));
  }
  timeSort(std::move(numbers));
  timeSort(std::move(strings));
}
