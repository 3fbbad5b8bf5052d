// Revises a document again and again, finds each diff by Myers' method, prints it and applies it.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

using Lines = std::vector<std::string>;

const Lines vocabulary = {"the", "a",    "of", "to", "and", "in",   "is", "it", "that", "for",
                          "on",  "with", "as", "by", "at",  "from", "or", "an", "be",   "not"};

struct Author {
  long seed = 3;

  long random(long limit) {
    seed = seed * 48271 % 2147483647;
    return seed % limit;
  }
  std::string make_line() {
    std::string line;
    for (long i = 0, n = random(8) + 3; i < n; i++) {
      if (i > 0) {
        line += ' ';
      }
      line += vocabulary[random(vocabulary.size())];
    }
    return line;
  }
  Lines revise(const Lines& old) {
    Lines lines;
    for (const std::string& line : old) {
      long choice = random(40);
      if (choice >= 2) {
        lines.push_back(line);
      }
      if (choice == 1 || choice == 2) {
        lines.push_back(make_line());
      }
    }
    return lines;
  }
};

// How far each diagonal from -d to d has reached.
struct Reach {
  long d;
  std::vector<long> xs = std::vector<long>(2 * d + 1, -1);
  long& operator[](long k) { return xs[k + d]; }
};

bool is_insertion(Reach& reach, long d, long k) {
  return k == -d || (k != d && reach[k - 1] < reach[k + 1]);
}

std::vector<Reach> search(const Lines& a, const Lines& b) {
  long n = a.size(), m = b.size();
  std::vector<Reach> history{{1}};
  history[0][1] = 0;
  for (long d = 0;; d++) {
    Reach &reach = history.back(), further{d};
    for (long k = -d; k <= d; k += 2) {
      long x = is_insertion(reach, d, k) ? reach[k + 1] : reach[k - 1] + 1;
      while (x < n && x - k < m && a[x] == b[x - k]) {
        x++;
      }
      further[k] = x;
    }
    if (std::abs(n - m) <= d && further[n - m] >= n) {
      return history;
    }
    history.push_back(std::move(further));
  }
}

struct Edit {
  bool inserts;
  long at;
  std::string line;
};

std::vector<Edit> diff(const Lines& a, const Lines& b) {
  std::vector<Reach> history = search(a, b);
  std::vector<Edit> edits;
  for (long d = history.size() - 1, k = long(a.size()) - long(b.size()); d > 0; d--) {
    bool inserts = is_insertion(history[d], d, k);
    k += inserts ? 1 : -1;
    long x = history[d][k];
    edits.push_back({inserts, x, inserts ? b[x - k] : a[x]});
  }
  std::reverse(edits.begin(), edits.end());
  return edits;
}

Lines patch(const Lines& old, const std::vector<Edit>& edits) {
  Lines lines;
  long from = 0;
  for (const Edit& edit : edits) {
    lines.insert(lines.end(), old.begin() + from, old.begin() + edit.at);
    if (edit.inserts) {
      lines.push_back(edit.line);
    }
    from = edit.inserts ? edit.at : edit.at + 1;
  }
  lines.insert(lines.end(), old.begin() + from, old.end());
  return lines;
}

int main(int, char** argv) {
  Author author;
  Lines old;
  for (int i = 0; i < 1000; i++) {
    old.push_back(author.make_line());
  }
  long edit_count = 0, checksum = 0;
  for (long i = 0, n = std::atol(argv[1]); i < n; i++) {
    Lines revised = author.revise(old);
    std::vector<Edit> edits = diff(old, revised);
    if (patch(old, edits) != revised) {
      return 1;
    }
    std::string text;
    for (const Edit& edit : edits) {
      if (!text.empty()) {
        text += '\n';
      }
      text += std::to_string(edit.at + 1) + (edit.inserts ? " + " : " - ") + edit.line;
    }
    for (char c : text) {
      checksum = (checksum * 31 + c) % 1000000007;
    }
    edit_count += edits.size();
    old = std::move(revised);
  }
  std::printf("diff %ld %ld\n", edit_count, checksum);
}
