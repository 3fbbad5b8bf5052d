// Learns which words follow each pair of words in a corpus, and writes new sentences from that.
#include <cstdio>
#include <map>
#include <set>
#include <sstream>
#include <string>
#include <vector>

using Context = std::pair<std::string, std::string>;
using Counts = std::map<std::string, long>;
using Table = std::map<Context, Counts>;

const std::vector<std::string> syllables{"ka", "lo", "mi",  "ren", "tu",  "sha",
                                         "vo", "ni", "del", "po",  "qua", "zi"};

long random(long& seed, long limit) {
  seed = seed * 48271 % 2147483647;
  return seed % limit;
}

std::string spell(long n) {
  return n < 12 ? syllables[n] : spell(n / 12) + syllables[n % 12];
}

std::string make_corpus(long sentence_count) {
  long seed = 31;
  std::string corpus;
  for (long i = 0; i < sentence_count; i++) {
    long previous = 0;
    for (long j = 0; j < 4 + i % 11; j++) {
      long spread = random(seed, 24);
      previous = (previous * 7 + random(seed, spread + 1)) % 600;
      corpus += spell(previous) + ' ';
    }
    corpus += ".\n";
  }
  return corpus;
}

void learn_line(Table& table, const std::string& line) {
  std::istringstream words(line);
  Context context;
  for (std::string word; words >> word;) {
    table[context][word]++;
    context = {context.second, word};
  }
}

const std::string& pick_word(const Counts& counts, long& seed) {
  long total = 0;
  for (auto& [word, count] : counts) {
    total += count;
  }
  auto entry = counts.begin();
  for (long left = random(seed, total); left >= entry->second; ++entry) {
    left -= entry->second;
  }
  return entry->first;
}

std::string make_sentence(const Table& table, long& seed) {
  Context context;
  std::string sentence;
  for (int length = 0;; length++) {
    const std::string& word = pick_word(table.at(context), seed);
    if (word == "." || length == 40) {
      return sentence + '.';
    }
    if (length > 0) {
      sentence += ' ';
    }
    sentence += word;
    context = {context.second, word};
  }
}

int main(int, char** argv) {
  long n = std::stol(argv[1]), seed = 37, checksum = 0;
  Table table;
  std::istringstream corpus(make_corpus(n));
  for (std::string line; std::getline(corpus, line);) {
    learn_line(table, line);
  }
  std::set<std::string> distinct;
  std::string story;
  for (long i = 0; i < n; i++) {
    std::string sentence = make_sentence(table, seed);
    if (i > 0) {
      story += ' ';
    }
    story += sentence;
    distinct.insert(std::move(sentence));
  }
  for (char c : story) {
    checksum = (checksum * 31 + c) % 1000000007;
  }
  std::printf("markov %zu %zu %ld\n", table.size(), distinct.size(), checksum);
}
