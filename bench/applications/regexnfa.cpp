// Parses regular expressions, builds Thompson NFAs from them and matches random words.
#include <algorithm>
#include <iostream>
#include <memory>
#include <set>
#include <string>
#include <vector>

enum Op { Char, Any, Then, Either, Maybe, Star, Split, Accept };
struct Node;
using Tree = std::shared_ptr<Node>;
struct Node {
  Op op;
  Tree a, b;
  char c;
};
struct SyntaxError {
  int at;
};
Tree node(Op op, Tree a = {}, Tree b = {}, char c = 0) {
  return std::make_shared<Node>(op, a, b, c);
}

struct Parser {
  std::string source;
  int pos = 0;
  bool take(char c) { return source[pos] == c && ++pos; }
  Tree choice() {
    Tree left = sequence();
    return take('|') ? node(Either, left, choice()) : left;
  }
  Tree sequence() {
    Tree left = repeat();
    char c = source[pos];
    return !c || c == '|' || c == ')' ? left : node(Then, left, sequence());
  }
  Tree repeat() {
    Tree a = atom();
    if (take('*')) {
      return node(Star, a);
    }
    if (take('+')) {
      return node(Then, a, node(Star, a));
    }
    return take('?') ? node(Maybe, a) : a;
  }
  Tree atom() {
    if (take('.')) {
      return node(Any);
    }
    if (!take('(')) {
      return node(Char, {}, {}, source[pos++]);
    }
    Tree inner = choice();
    if (!take(')')) {
      throw SyntaxError{pos};
    }
    return inner;
  }
};

struct State {
  Op op;
  int next = 0, other = 0;
  char c = 0;
};
struct Nfa {
  std::vector<State> states{{Accept}};
  int start;
  explicit Nfa(const std::string& source) { start = build(*Parser{source}.choice(), 0); }
  int add(State state) {
    states.push_back(state);
    return states.size() - 1;
  }
  int build(const Node& n, int next) {
    if (n.op == Then) {
      return build(*n.a, build(*n.b, next));
    }
    if (n.op == Either) {
      return add({Split, build(*n.a, next), build(*n.b, next)});
    }
    if (n.op == Maybe) {
      return add({Split, build(*n.a, next), next});
    }
    if (n.op != Star) {
      return add({n.op, next, 0, n.c});
    }
    int fork = add({Split, 0, next}), body = build(*n.a, fork);
    states[fork].next = body;
    return fork;
  }
  void follow(std::set<int>& active, int id) const {
    if (!active.insert(id).second || states[id].op != Split) {
      return;
    }
    follow(active, states[id].next);
    follow(active, states[id].other);
  }
  bool matches(const std::string& word) const {
    std::set<int> active;
    follow(active, start);
    for (char c : word) {
      std::set<int> reached;
      for (int id : active) {
        const State& s = states[id];
        if (s.op == Any || (s.op == Char && s.c == c)) {
          follow(reached, s.next);
        }
      }
      active = std::move(reached);
    }
    return active.contains(0);
  }
};

int main(int, char** argv) {
  long seed = 5;
  std::vector<std::string> words(std::stol(argv[1]));
  for (size_t i = 0; i < words.size(); i++) {
    for (size_t j = 0; j < 4 + i % 20; j++) {
      words[i] += "abcd"[(seed = seed * 48271 % 2147483647) % 4];
    }
  }
  std::cout << "regexnfa";
  for (auto pattern :
       {"(a|b)*abb(a|b|c|d)*", "a.*b.*c.*d", "(ab|cd|a|c)+d?.*", ".*(abc|bcd|cda)+.?.?",
        "((a|b)(c|d))*.*dd", ".*a....", "(a*b*c*d)+", "(a|b"}) {
    try {
      Nfa nfa(pattern);
      std::cout << ' ' << std::ranges::count_if(words, [&](auto& w) { return nfa.matches(w); });
    } catch (const SyntaxError& error) {
      std::cout << ' ' << -error.at;
    }
  }
  std::cout << '\n';
}
