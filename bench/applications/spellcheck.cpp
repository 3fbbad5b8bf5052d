// Suggests dictionary words for misspelt ones: shared trigrams find them, edit distance ranks them.
#include <algorithm>
#include <cstdio>
#include <numeric>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

using Words = std::vector<std::string>;
const std::string letters = "eeeaaiioouttnnssrrlldcmphgbfwy";
constexpr long word_count = 8000;

long next_seed(long seed) {
  return seed * 48271 % 2147483647;
}
char letter(long seed) {
  return letters[seed % letters.size()];
}

Words trigrams(const std::string& word) {
  std::string padded = "^" + word + "$";
  Words grams;
  for (size_t i = 0; i < word.size(); i++) {
    grams.push_back(padded.substr(i, 3));
  }
  return grams;
}

long edit_distance(const std::string& a, const std::string& b) {
  std::vector<long> above(b.size() + 1), row(b.size() + 1);
  std::iota(above.begin(), above.end(), 0);
  for (size_t i = 0; i < a.size(); i++) {
    row[0] = i + 1;
    for (size_t j = 0; j < b.size(); j++) {
      row[j + 1] = std::min({above[j] + (a[i] != b[j]), above[j + 1] + 1, row[j] + 1});
    }
    std::swap(above, row);
  }
  return above.back();
}

struct Dictionary {
  std::unordered_set<std::string> known;
  std::unordered_map<std::string, Words> index;

  void add(const std::string& word) {
    known.insert(word);
    for (auto& gram : trigrams(word)) {
      index[gram].push_back(word);
    }
  }
  Words suggest(const std::string& word) const {
    std::unordered_set<std::string> candidates;
    for (auto& gram : trigrams(word)) {
      if (auto found = index.find(gram); found != index.end()) {
        for (auto& other : found->second) {
          if (std::abs(std::ssize(other) - std::ssize(word)) <= 2) {
            candidates.insert(other);
          }
        }
      }
    }
    std::vector<std::pair<long, std::string>> ranked;
    for (auto& other : candidates) {
      if (long d = edit_distance(word, other); d <= 2) {
        ranked.emplace_back(d, other);
      }
    }
    std::ranges::sort(ranked);
    Words best;
    for (size_t i = 0; i < ranked.size() && i < 3; i++) {
      best.push_back(ranked[i].second);
    }
    return best;
  }
};

std::string misspell(std::string word, long seed) {
  size_t at = seed / 5 % (word.size() - 1);
  switch (seed % 5) {
  case 0:
    word.erase(at, 1);
    break;
  case 1:
    word.insert(at, 1, letter(seed / 64));
    break;
  case 2:
    word[at] = letter(seed / 64);
    break;
  case 3:
    std::swap(word[at], word[at + 1]);
    break;
  }
  return word;
}

int main(int, char** argv) {
  long seed = 59, correct = 0, fixed = 0, missed = 0, hopeless = 0, checksum = 0;
  Words words(word_count);
  Dictionary dictionary;
  for (long i = 0; i < word_count; i++) {
    for (long j = 0; j < 4 + i % 7; j++) {
      words[i] += letter(seed = next_seed(seed));
    }
    dictionary.add(words[i]);
  }
  seed = 61;
  for (long i = 0, n = std::stol(argv[1]); i < n; i++) {
    const std::string& meant = words[seed % word_count];
    long slip = next_seed(seed);
    seed = next_seed(slip);
    std::string typed = misspell(meant, slip);
    if (dictionary.known.contains(typed)) {
      correct++;
      continue;
    }
    Words found = dictionary.suggest(typed);
    for (auto& word : found) {
      for (char c : word) {
        checksum = (checksum * 31 + c) % 1000000007;
      }
    }
    (found.empty() ? hopeless : found[0] == meant ? fixed : missed)++;
  }
  std::printf("spellcheck %ld %ld %ld %ld %ld\n", correct, fixed, missed, hopeless, checksum);
}
