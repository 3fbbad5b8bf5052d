// Builds an inverted index of documents, and answers ranked queries with excluded words.
#include <algorithm>
#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

constexpr int query_count = 2000;
const char* const syllables[] = {"ka", "lo",  "mi", "ren", "tu", "sha", "vo", "ni",
                                 "pe", "dor", "al", "qui", "be", "zu",  "ot", "fa"};
const std::unordered_set<std::string> stop_words = {"ka", "lo", "mi"};

long draw(long& seed) {
  long drawn = seed;
  seed = seed * 48271 % 2147483647;
  return drawn;
}

std::string spell(long n) {
  return n < 16 ? syllables[n] : spell(n / 16) + syllables[n % 16];
}

// Short words are the commonest.
std::string make_word(long seed) {
  return spell(seed / 8 % (64 << seed % 8));
}

std::string make_document(long& seed) {
  std::string text;
  for (long i = 0, count = 20 + draw(seed) % 60; i < count; i++) {
    for (char c : make_word(draw(seed))) {
      text += i < 3 ? std::toupper(c) : c;
    }
    text += i == 2 ? ": " : i == count - 1 ? "." : " ";
  }
  return text;
}

std::vector<std::string> words(const std::string& text) {
  std::vector<std::string> found;
  for (size_t start, end = 0; (start = text.find_first_not_of(' ', end)) != text.npos;) {
    end = text.find(' ', start);
    found.push_back(text.substr(start, end - start));
  }
  return found;
}

std::vector<std::string> tokenise(std::string document) {
  for (char& c : document) {
    c = std::tolower(c);
  }
  std::vector<std::string> terms = words(document);
  for (std::string& term : terms) {
    term.erase(term.find_last_not_of(".:") + 1);
  }
  std::erase_if(terms, [](const std::string& term) { return stop_words.contains(term); });
  return terms;
}

struct Posting {
  long document, count;
};
struct Hit {
  long document, score;
};

struct Index {
  std::unordered_map<std::string, std::vector<Posting>> postings;
  std::vector<long> lengths;

  void add(std::string document) {
    std::vector<std::string> terms = tokenise(std::move(document));
    std::unordered_map<std::string, long> counts;
    for (const std::string& term : terms) {
      counts[term]++;
    }
    for (auto& [term, count] : counts) {
      postings[term].push_back({long(lengths.size()), count});
    }
    lengths.push_back(terms.size());
  }

  std::span<const Posting> postings_of(const std::string& term) const {
    auto found = postings.find(term);
    return found == postings.end() ? std::span<const Posting>() : found->second;
  }

  // Gives the ten best. Rare terms and short documents count for more.
  std::vector<Hit> search(const std::string& query) const {
    std::unordered_set<long> banned;
    std::unordered_map<long, long> scores;
    for (const std::string& word : words(query)) {
      if (word.starts_with('-')) {
        for (const Posting& posting : postings_of(word.substr(1))) {
          banned.insert(posting.document);
        }
        continue;
      }
      std::span<const Posting> list = postings_of(word);
      long rarity = 1000 * lengths.size() / (1 + list.size());
      for (auto [document, count] : list) {
        scores[document] += rarity * count / lengths[document];
      }
    }
    std::vector<Hit> hits;
    for (auto [document, score] : scores) {
      if (!banned.contains(document)) {
        hits.push_back({document, score});
      }
    }
    std::sort(hits.begin(), hits.end(), [](const Hit& a, const Hit& b) {
      return a.score != b.score ? a.score > b.score : a.document < b.document;
    });
    hits.resize(std::min<size_t>(hits.size(), 10));
    return hits;
  }
};

int main(int, char** argv) {
  Index index;
  long seed = 31, hits = 0, checksum = 0;
  for (long i = 0, n = std::atol(argv[1]); i < n; i++) {
    index.add(make_document(seed));
  }
  for (int i = 0; i < query_count; i++) {
    std::string query;
    for (const char* prefix : {"", " ", " ", " -"}) {
      query += prefix + make_word(draw(seed));
    }
    for (auto [document, score] : index.search(query)) {
      hits++;
      checksum = (checksum * 31 + document + score) % 1000000007;
    }
  }
  std::printf("search %zu %ld %ld\n", index.postings.size(), hits, checksum);
}
