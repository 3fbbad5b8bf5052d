// Fills a letter template that has variables, filters, loops and conditions, and wraps the text.
#include <cstdio>
#include <map>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

using Strings = std::vector<std::string>;
const std::string source =
    "Dear {{name|upper}},\nThank you for order {{order}}, which is on its way to {{city}}.\n"
    "{{each items}}You bought {{count}} of {{title|escape}} at {{price|money}} each"
    "{{if gift}}, wrapped as a gift from {{name}}{{end}}. {{end}}\n"
    "{{if overdue}}Our records show that {{total|money}} is still to be paid.{{end}}";
const Strings names{"Ada Byron", "Li Wei", "Omar Haddad", "Ines Duarte", "Tom Okafor"};
const Strings cities{"Lisbon", "Oslo", "Nairobi", "Kyoto"};
const Strings titles{"nuts & bolts", "<b>bold</b> paint", "garden hose", "tea & biscuits", "lamp",
                     "rope"};

struct Scope;
using Value = std::variant<bool, long, std::string, std::vector<Scope>>;
struct Scope {
  std::map<std::string, Value> values;
};
enum Kind { Text, Variable, If, Each };
struct Node {
  Kind kind;
  std::string text;
  Strings filters;
  std::vector<Node> body;
};
struct Unbound {
  std::string key;
};

Strings split(const std::string& s, char delimiter) {
  Strings parts;
  for (size_t start = 0, end; start < s.size(); start = end + 1) {
    end = std::min(s.find(delimiter, start), s.size());
    if (end > start) {
      parts.push_back(s.substr(start, end - start));
    }
  }
  return parts;
}

std::vector<Node> parse(size_t& pos) {
  std::vector<Node> nodes;
  while (true) {
    size_t open = source.find("{{", pos);
    nodes.push_back({Text, source.substr(pos, open - pos)});
    if (open == std::string::npos) {
      return nodes;
    }
    size_t close = source.find("}}", open);
    Strings words = split(source.substr(open + 2, close - open - 2), ' '),
            tag = split(words[0], '|');
    pos = close + 2;
    if (words[0] == "end") {
      return nodes;
    }
    if (words.size() == 2) {
      nodes.push_back({words[0] == "if" ? If : Each, words[1], {}, parse(pos)});
    } else {
      nodes.push_back({Variable, tag[0], Strings(tag.begin() + 1, tag.end())});
    }
  }
}

std::string apply_filter(const Value& value, const std::string& filter) {
  std::string out;
  if (filter == "upper") {
    for (char c : std::get<std::string>(value)) {
      out += std::toupper(c);
    }
  } else if (filter == "escape") {
    for (char c : std::get<std::string>(value)) {
      out += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : std::string(1, c);
    }
  } else if (filter == "money") {
    long n = std::get<long>(value);
    out = '$' + std::to_string(n / 100) + (n % 100 < 10 ? ".0" : ".") + std::to_string(n % 100);
  } else {
    throw std::runtime_error("unknown filter " + filter);
  }
  return out;
}

const Value& lookup(const std::vector<const Scope*>& scopes, const std::string& key) {
  for (auto scope = scopes.rbegin(); scope != scopes.rend(); ++scope) {
    if (auto found = (*scope)->values.find(key); found != (*scope)->values.end()) {
      return found->second;
    }
  }
  throw Unbound{key};
}

void render(const std::vector<Node>& nodes, std::vector<const Scope*>& scopes, std::string& out) {
  for (const Node& node : nodes) {
    if (node.kind == Text) {
      out += node.text;
    } else if (node.kind == Variable) {
      Value value = lookup(scopes, node.text);
      for (auto& filter : node.filters) {
        value = apply_filter(value, filter);
      }
      long* number = std::get_if<long>(&value);
      out += number ? std::to_string(*number) : std::get<std::string>(value);
    } else if (node.kind == If) {
      if (std::get<bool>(lookup(scopes, node.text))) {
        render(node.body, scopes, out);
      }
    } else {
      for (const Scope& item : std::get<std::vector<Scope>>(lookup(scopes, node.text))) {
        scopes.push_back(&item);
        render(node.body, scopes, out);
        scopes.pop_back();
      }
    }
  }
}

void wrap(size_t width, const std::string& paragraph, Strings& lines) {
  size_t first = lines.size();
  for (auto& word : split(paragraph, ' ')) {
    if (lines.size() > first && lines.back().size() + word.size() < width) {
      (lines.back() += ' ') += word;
    } else {
      lines.push_back(word);
    }
  }
}

Scope make_order(long number, long& seed) {
  std::vector<Scope> items;
  long total = 0;
  for (long i = 0; i < 1 + number % 6; i++) {
    seed = seed * 48271 % 2147483647;
    long count = 1 + seed % 7, price = seed / 42 % 10000;
    items.push_back({{{"title", titles[seed % 6]},
                      {"count", count},
                      {"price", price},
                      {"gift", seed % 5 == 0}}});
    total += count * price;
  }
  Scope order{
      {{"name", names[seed % 5]}, {"order", number}, {"overdue", seed % 3 == 0}, {"total", total}}};
  order.values["items"] = std::move(items);
  if (seed % 97 != 0) {
    order.values["city"] = cities[seed % 4];
  }
  return order;
}

int main(int, char** argv) {
  size_t pos = 0;
  std::vector<Node> letter = parse(pos);
  long seed = 83, line_count = 0, failures = 0, checksum = 0;
  for (long number = 0, n = std::stol(argv[1]); number < n; number++) {
    Scope order = make_order(number, seed);
    try {
      std::vector<const Scope*> scopes{&order};
      std::string text;
      render(letter, scopes, text);
      Strings lines;
      for (auto& paragraph : split(text, '\n')) {
        wrap(60, paragraph, lines);
      }
      line_count += lines.size();
      for (auto& line : lines) {
        for (char c : line) {
          checksum = (checksum * 31 + c) % 1000000007;
        }
      }
    } catch (const Unbound&) {
      failures++;
    }
  }
  std::printf("template %ld %ld %ld\n", line_count, failures, checksum);
}
