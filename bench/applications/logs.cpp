// Writes log lines as CSV, parses them, groups and aggregates them, and formats a sorted report.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

std::string make_log(long n) {
  static const char* methods[] = {"GET", "GET", "POST", "PUT"};
  static const int statuses[] = {200, 200, 200, 200, 301, 404, 500};
  std::string log;
  long seed = 11;
  for (long i = 0; i < n; i++) {
    long a = seed * 48271 % 2147483647;
    seed = a * 48271 % 2147483647;
    char line[128];
    std::snprintf(line, sizeof line, "%ld,user%ld,%s,/api/item/%ld,%d,%ld", 1700000000 + i,
                  a % 5000, methods[seed % 4], a / 5000 % 200, statuses[seed % 7], seed / 28 % 900);
    if (i > 0) {
      log += '\n';
    }
    log += line;
  }
  return log;
}

std::vector<std::string_view> split(std::string_view s, char delimiter) {
  std::vector<std::string_view> fields;
  for (size_t end; (end = s.find(delimiter)) != s.npos; s.remove_prefix(end + 1)) {
    fields.push_back(s.substr(0, end));
  }
  fields.push_back(s);
  return fields;
}

struct Entry {
  long time;
  std::string user, method, path;
  int status, millis;
};

Entry parse_line(std::string_view line) {
  auto f = split(line, ',');
  using S = std::string;
  return {std::stol(S(f[0])), S(f[1]), S(f[2]), S(f[3]), std::stoi(S(f[4])), std::stoi(S(f[5]))};
}

struct Row {
  std::string key;
  long count, errors, total, median;
};

void report(auto key_of, const std::vector<Entry>& entries, std::vector<std::string>& out) {
  std::unordered_map<std::string, std::vector<const Entry*>> groups;
  for (const Entry& e : entries) {
    groups[key_of(e)].push_back(&e);
  }
  std::vector<Row> rows;
  for (auto& [key, group] : groups) {
    std::vector<long> times;
    long errors = 0;
    for (const Entry* e : group) {
      times.push_back(e->millis);
      errors += e->status >= 400;
    }
    std::sort(times.begin(), times.end());
    rows.push_back({key, long(group.size()), errors, std::reduce(times.begin(), times.end()),
                    times[times.size() / 2]});
  }
  std::sort(rows.begin(), rows.end(), [](const Row& a, const Row& b) {
    return a.total != b.total ? a.total > b.total : a.key < b.key;
  });
  for (const Row& r : rows) {
    char line[128];
    std::snprintf(line, sizeof line, "%-20s n=%ld errors=%ld mean=%.2f median=%ld", r.key.c_str(),
                  r.count, r.errors, double(r.total) / r.count, r.median);
    out.push_back(line);
  }
}

int main(int, char** argv) {
  std::string log = make_log(std::atol(argv[1]));
  std::vector<Entry> entries;
  for (std::string_view line : split(log, '\n')) {
    entries.push_back(parse_line(line));
  }
  std::vector<std::string> rows;
  report([](const Entry& e) { return e.user; }, entries, rows);
  report([](const Entry& e) { return e.method + " " + e.path; }, entries, rows);
  std::string text;
  for (const std::string& row : rows) {
    text += (text.empty() ? "" : "\n") + row;
  }
  long hash = 0;
  for (char c : text) {
    hash = (hash * 31 + c) % 1000000007;
  }
  std::printf("logs %zu %ld\n", rows.size(), hash);
}
